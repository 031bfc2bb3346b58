namespace Doorway.Checker.Tests;

/// <summary>What <c>check</c> and <c>simulate</c> said of one property of a mutant, and what is true without the cut-off.</summary>
internal sealed record Judgement(int Seed, string Property, bool HasCounter, Verdict Truth, Verdict Checked, Verdict Simulated)
{
    /// <summary>A cut-off may leave a violation in doubt, and an exclusion holds within the bound that it states.</summary>
    public bool IsRight =>
        (Checked == Truth || HasCounter && Truth == Verdict.Violated && (Checked == Verdict.Inconclusive || Property == "exclusion"))
        && (Simulated != Verdict.Violated || Truth == Verdict.Violated && (Checked != Verdict.Holds || HasCounter))
        && (Simulated != Verdict.Holds || Truth != Verdict.Inconclusive);
}

/// <summary>Correct locks with a few changes: a wait is dropped, two writes are swapped, or a counter with a cut-off is added.</summary>
internal static class Mutants
{
    private const int Shared = 2;

    public static IEnumerable<Judgement> Judge(int seed)
    {
        var (scripts, kind) = (Of(seed), seed % 4 == 3 ? RegisterKind.Safe : RegisterKind.Atomic);
        var scenario = new Scenario
        {
            Parameters = new Dictionary<string, int> { ["seed"] = seed },
            Registers = kind,
        };
        var (truths, found) = (new ReferenceSearch(scripts, kind).Verdicts, Exhaustive.Check<MutatedLock>(scenario).Properties);
        var sampled = Simulator
            .Simulate<MutatedLock>(
                scenario,
                new()
                {
                    Seed = seed,
                    Schedules = 6,
                    Steps = 500,
                    Threads = 1,
                }
            )
            .Properties;
        var counts = scripts.Any(script => script.Code.Any(instruction => instruction.Counts != Counting.Never));
        return found.Select((each, k) => new Judgement(seed, each.Key, counts, truths[k], each.Value.Verdict, sampled[each.Key].Verdict));
    }

    private static Script[] Of(int seed)
    {
        var rng = new Rng(seed);
        var original = new Func<int, Script>[] { Peterson, Dekker, OneBit }[rng.Below(3)];
        Script[] scripts = [original(0), original(1)];
        for (var changes = 1 + rng.Below(3); changes > 0; changes--)
        {
            var p = rng.Below(2);
            var code = scripts[p].Code;
            int Any(Func<Instruction, bool> test) => Enumerable.Range(0, code.Length).Where(k => test(code[k])).MinBy(_ => rng.Next());
            switch (rng.Below(4))
            {
                case 0:
                    var wait = Any(each => each.Verb != Verb.Write);
                    code[wait] = code[wait] with { Verb = Verb.JumpIf, Target = wait + 1 };
                    break;
                case 1:
                    var (a, b) = (Any(each => each.Verb == Verb.Write), Any(each => each.Verb == Verb.Write));
                    (code[a], code[b]) = (code[b], code[a]);
                    break;
                default:
                    var counted = Any(_ => true);
                    (code[counted], scripts[p]) = (
                        code[counted] with
                        {
                            Counts = (Counting)(1 + rng.Below(3)),
                        },
                        scripts[p] with
                        {
                            ResetsCount = rng.OneIn(2),
                        }
                    );
                    break;
            }
        }

        return scripts;
    }

    private static Instruction Set(int register, bool value) => new(Verb.Write, register, value, 0);

    private static Instruction Jump(int register, bool value, int target) => new(Verb.JumpIf, register, value, target);

    private static Script Peterson(int p) =>
        new([Set(p, true), Set(Shared, p == 1), Jump(1 - p, false, 4), Jump(Shared, p == 1, 2), Set(p, false)], 4);

    private static Script Dekker(int p) =>
        new(
            [
                Set(p, true),
                Jump(1 - p, false, 7),
                Jump(Shared, p == 1, 1),
                Set(p, false),
                new(Verb.Await, Shared, p == 1, 0),
                Set(p, true),
                Jump(p, true, 1),
                Set(Shared, p == 0),
                Set(p, false),
            ],
            7
        );

    private static Script OneBit(int p) =>
        p == 0
            ? new([Set(0, true), Jump(1, true, 1), Set(0, false)], 2)
            : new([Set(1, true), Jump(0, false, 5), Set(1, false), Jump(0, true, 3), Jump(1, false, 0), Set(1, false)], 5);

    [Protocol("mutated", Claims = [Property.Exclusion, Property.DeadlockFreedom, Property.LockoutFreedom])]
    private sealed class MutatedLock(Setup setup) : ScriptedLock(setup, Of);
}

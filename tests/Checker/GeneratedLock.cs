namespace Doorway.Checker.Tests;

internal enum Verb
{
    Write,
    JumpIf,
    Await,
}

/// <summary>When a process adds one to a counter, at whose bound it is cut off.</summary>
internal enum Counting
{
    Never,
    Before,
    After,
    AfterAndReadsOnceMore,
}

/// <summary>Registers 0 and 1 are the processes' own, and 2 is shared.</summary>
internal sealed record Instruction(Verb Verb, int Register, bool Value, int Target)
{
    public Counting Counts { get; init; }
}

/// <summary>
/// A small two-process program: <paramref name="Code"/> up to <paramref name="ExitAt"/> is the entry, and the rest the exit.
/// </summary>
internal sealed record Script(Instruction[] Code, int ExitAt)
{
    public bool ResetsCount { get; init; }

    public static Script[] Pair(int seed) => [Of(seed, 0), Of(seed, 1)];

    private static Script Of(int seed, int process)
    {
        var (rng, other) = (new Rng(Rng.Derive(seed, seed % 2 * process)), 1 - process);
        var length = 2 + rng.Below(4);
        Instruction Any() =>
            rng.Below(5) switch
            {
                0 => new(Verb.Write, process, !rng.OneIn(3), 0),
                1 => new(Verb.Write, 2, rng.OneIn(2) ^ process == 1, 0),
                2 => new(Verb.JumpIf, other, !rng.OneIn(3), rng.Below(length + 1)),
                3 => new(Verb.JumpIf, 2, rng.OneIn(2) ^ process == 1, rng.Below(length + 1)),
                _ => new(Verb.Await, rng.OneIn(3) ? 2 : other, rng.OneIn(6), 0),
            };
        return new(
            [new(Verb.Write, process, true, 0), .. Enumerable.Range(1, length - 1).Select(_ => Any()), new(Verb.Write, process, false, 0)],
            length
        );
    }
}

internal abstract class ScriptedLock(Setup setup, Func<int, Script[]> scriptsOf) : LockProtocol(setup)
{
    private readonly Script[] scripts = scriptsOf(setup.Parameter("seed", 0, 0, int.MaxValue, ""));
    private readonly RegisterArray<bool> own = setup.PerProcess("own", Domain.Bool, false, RegisterKind.Atomic);
    private readonly Register<bool> shared = setup.Register("shared", Domain.Bool, Initial.Any, RegisterKind.Atomic);
    private readonly int? mostCount = setup.SearchBound("most-count", 4, "");
    private int count;

    protected override Routine Enter(int i) => Interpret(scripts[i], 0, scripts[i].ExitAt);

    protected override Routine Exit(int i)
    {
        count = scripts[i].ResetsCount ? 0 : count;
        return Interpret(scripts[i], scripts[i].ExitAt, scripts[i].Code.Length);
    }

    private async Routine Interpret(Script script, int pc, int end)
    {
        while (pc < end)
        {
            var now = script.Code[pc++];
            var (register, value) = (now.Register == 2 ? shared : own[now.Register], now.Value);
            if (now.Counts == Counting.Before && ++count > mostCount)
                await CutOff();
            if (now.Verb == Verb.Write)
                await register.Write(value);
            else if (now.Verb == Verb.Await)
                await register.Until(read => read == value);
            else if (await register.Read() == value)
                pc = now.Target;
            if (now.Counts < Counting.After || !(++count > mostCount))
                continue;
            if (now.Counts == Counting.AfterAndReadsOnceMore)
                await shared.Read();
            await CutOff();
        }
    }
}

[Protocol("generated", Claims = [Property.Exclusion, Property.DeadlockFreedom, Property.LockoutFreedom])]
internal sealed class GeneratedLock(Setup setup) : ScriptedLock(setup, Script.Pair);

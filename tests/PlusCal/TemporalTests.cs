using CsCheck;
using Doorway.Checker;
using Doorway.Languages;

namespace Doorway.PlusCal.Tests;

/// <summary>Random temporal formulas on random graphs with fairness, against trying every short lasso.</summary>
public sealed class TemporalTests
{
    private const int Values = 3;
    private const int LongestLasso = 7;

    /// <summary>Whether it is true at a place of the execution that goes through a path, and then back to its place <c>loop</c>.</summary>
    private delegate bool Meaning(List<int> path, int loop, int at);

    [Fact]
    public void A_formula_is_violated_just_if_a_fair_lasso_breaks_it()
    {
        using var modules = new Modules();
        HashSet<Verdict> seen = [];
        Gen.Int.ForAll(200, seed =>
        {
            var rng = new Rng(seed);
            (int From, int To)[][] actions =
            [
                [(0, 1), Step(rng)],
                [Step(rng), Step(rng)],
                [Step(rng)],
            ];
            var fairness = Enumerable.Range(0, 3).Where(_ => !rng.OneIn(3)).Select(k => Fair(rng, k, actions[k])).ToList();
            var (text, meaning) = Formula(rng, 3, actions);
            var body =
                $"VARIABLE x\n{string.Concat(actions.Select((steps, k) => $"A{k} == {string.Join(@" \/ ", steps.Select(step => $@"(x = {step.From} /\ x' = {step.To})"))}\n"))}"
                + $@"Spec == x = 0 /\ [][A0 \/ A1 \/ A2]_x{string.Concat(fairness.Select(each => $@" /\ {each.Text}"))}  P == {text}";
            var path = modules.Write(body, "SPECIFICATION Spec PROPERTY P CHECK_DEADLOCK FALSE");
            var verdict = Exhaustive.Check(new Declaration(ProtocolLoader.Load(path), new(), exhaustive: true), new(), default).Verdict;
            var isBroken = Lassos([0], [.. actions.SelectMany(steps => steps)])
                .Any(lasso => fairness.TrueForAll(each => each.Meaning(lasso.Path, lasso.Loop, 0)) && !meaning(lasso.Path, lasso.Loop, 0));
            Assert.True(verdict == (isBroken ? Verdict.Violated : Verdict.Holds), $"{verdict}\n{body}");
            seen.Add(verdict);
        });
        Assert.Equal(2, seen.Count);
    }

    private static (int, int) Step(Rng rng) =>
        rng.Below(Values) is var from ? (from, (from + 1 + rng.Below(Values - 1)) % Values) : default;

    private static IEnumerable<(List<int> Path, int Loop)> Lassos(List<int> path, HashSet<(int From, int To)> steps) =>
        Enumerable
            .Range(0, path.Count)
            .Where(loop => loop == path.Count - 1 || steps.Contains((path[^1], path[loop])))
            .Select(loop => (path, loop))
            .Concat(
                steps
                    .Where(step => step.From == path[^1] && path.Count < LongestLasso)
                    .SelectMany(step => Lassos([.. path, step.To], steps))
            );

    private static IEnumerable<int> Future(List<int> path, int loop, int at) =>
        Enumerable.Range(Math.Min(at, loop), path.Count - Math.Min(at, loop));

    private static bool Takes((int, int)[] action, List<int> path, int loop, int at) =>
        action.Contains((path[at], path[at + 1 < path.Count ? at + 1 : loop]));

    private static (string Text, Meaning Meaning) Fair(Rng rng, int number, (int From, int To)[] action)
    {
        var isStrong = rng.OneIn(2);
        return ($"{(isStrong ? "SF" : "WF")}_x(A{number})", (path, loop, _) =>
            Future(path, loop, loop).Any(at => Takes(action, path, loop, at))
            || path.Skip(loop).Count(x => action.Any(step => step.From == x)) < (isStrong ? 1 : path.Count - loop)
        );
    }

    private static (string Text, Meaning Meaning) Formula(Rng rng, int depth, (int, int)[][] actions)
    {
        var k = rng.Below(Values);
        if (depth == 0)
            return ($"(x = {k})", (path, _, at) => path[at] == k);
        var ((a, one), (b, other)) = (Formula(rng, depth - 1, actions), Formula(rng, rng.Below(depth), actions));
        return rng.Below(9) switch
        {
            0 => ($"([]{a})", (path, loop, at) => Future(path, loop, at).All(later => one(path, loop, later))),
            1 or 2 => ($"(<>{a})", (path, loop, at) => Future(path, loop, at).Any(later => one(path, loop, later))),
            3 => ($"(~{a})", (path, loop, at) => !one(path, loop, at)),
            4 => ($@"({a} /\ {b})", (path, loop, at) => one(path, loop, at) && other(path, loop, at)),
            5 => ($"({a} => {b})", (path, loop, at) => !one(path, loop, at) || other(path, loop, at)),
            6 => ($"({a} ~> {b})", (path, loop, at) =>
                Future(path, loop, at)
                    .All(then => !one(path, loop, then) || Future(path, loop, then).Any(later => other(path, loop, later)))
            ),
            7 => ($"(<><<A{k}>>_x)", (path, loop, at) => Future(path, loop, at).Any(later => Takes(actions[k], path, loop, later))),
            _ => Fair(rng, k, actions[k]),
        };
    }
}

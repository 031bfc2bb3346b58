using System.Collections.Concurrent;
using Doorway.Checker.Tests;

namespace Doorway.Soak;

/// <summary>Whether the search is right on more cases than the tests have time for.</summary>
internal static class SearchSeries
{
    public static Task Locks(Scoreboard board)
    {
        const int Seeds = 150;
        var compared = Enumerable.Range(0, Seeds).AsParallel().SelectMany(_ => Enum.GetValues<RegisterKind>(), LockComparison.Of).ToList();
        var wrong = compared.FindAll(each => !each.IsRight);
        wrong.ForEach(Console.WriteLine);
        board.Score(
            wrong.Count == 0,
            $"{Seeds} generated locks on each kind of register: {wrong.Count} of {compared.Count} searches differ from the reference's"
        );
        return Task.CompletedTask;
    }

    public static Task Mutations(Scoreboard board)
    {
        const int Locks = 1000;
        var judgements = Enumerable.Range(0, Locks).AsParallel().SelectMany(Mutants.Judge).ToList();
        var wrong = judgements.FindAll(each => !each.IsRight);
        wrong.ForEach(Console.WriteLine);
        var hidden = judgements.FindAll(each => each.Truth == Verdict.Violated && each.Checked != Verdict.Violated);
        board.Score(
            wrong.Count == 0,
            $"{Locks} mutated locks: {wrong.Count} of {judgements.Count} verdicts are wrong; a cut-off hides {hidden.Count} violations, "
                + $"of which {hidden.Count(each => each.Checked == Verdict.Inconclusive)} are inconclusive"
        );
        return Task.CompletedTask;
    }

    public static Task Liveness(Scoreboard board) =>
        AgainstReference(
            board,
            0,
            5000,
            "generated protocols, with and without reductions",
            each => each.NeedsStrong,
            "turn on strong fairness"
        );

    /// <summary>The verdicts that are <paramref name="isTelling"/> show that the recipes test what they are meant to.</summary>
    public static Task AgainstReference(
        Scoreboard board,
        int first,
        int recipes,
        string what,
        Func<RecipeVerdict, bool> isTelling,
        string telling
    )
    {
        var verdicts = Enumerable.Range(first, recipes).AsParallel().SelectMany(RecipeVerdict.AllOf).ToList();
        var wrong = verdicts.FindAll(each => !each.IsRight);
        wrong.ForEach(Console.WriteLine);
        var counts = verdicts.CountBy(each => each.Whole.Verdict).Select(each => $"{each.Value:N0} {each.Key.Name()}");
        board.Score(
            wrong.Count == 0,
            $"{recipes:N0} {what}: {wrong.Count} of {verdicts.Count:N0} verdicts differ from the reference's; "
                + $"{string.Join(", ", counts)}; {verdicts.Count(isTelling):N0} {telling}"
        );
        return Task.CompletedTask;
    }

    public static Task Reductions(Scoreboard board)
    {
        const int Protocols = 5000;
        const int MostStates = 400_000;
        var compared = Partitioner
            .Create(Enumerable.Range(0, Protocols).Select(DrawnCase.Of), EnumerablePartitionerOptions.NoBuffering)
            .AsParallel()
            .Select(drawn => (Case: drawn, Result: Comparison.Of(drawn.Protocol, drawn.Scenario, MostStates)!))
            .Where(each => each.Result is not null)
            .ToList();
        var wrong = compared.FindAll(each => each.Result.Differences().Any());
        foreach (var (drawn, result) in wrong)
            Console.WriteLine($"{drawn}\n    {string.Join("\n    ", result.Differences())}");
        board.Score(
            wrong.Count == 0,
            $"{compared.Count:N0} of {Protocols:N0} generated protocols have at most {MostStates:N0} states; "
                + $"reduced and whole searches differ on {wrong.Count}"
        );
        void Tell(string what, IEnumerable<string> names) =>
            Console.WriteLine(
                $"     {what}: {string.Join(", ", names.CountBy(name => name).OrderBy(each => each.Key).Select(each => $"{each.Key} {each.Value:N0}"))}"
            );
        Tell("reductions", compared.SelectMany(each => each.Result.Reductions));
        Tell("faults", compared.Select(each => each.Case.Scenario.Fault.Name()));
        Tell("registers", compared.Select(each => each.Case.Scenario.Families["flag"].Name()));
        Tell("verdicts", compared.SelectMany(each => each.Result.Whole.Properties.Select(one => $"{one.Key} {one.Value.Verdict.Name()}")));
        Console.WriteLine(
            $"     {compared.Count(each => each.Case.IsAlmostSymmetric):N0} treat one process or pair apart; "
                + $"{compared.Count(each => each.Case.FlawNeedsThree(each.Result.Whole)):N0} have a flaw that two processes do not show"
        );
        return Task.CompletedTask;
    }
}

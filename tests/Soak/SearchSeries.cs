using Doorway.Checker.Tests;

namespace Doorway.Soak;

/// <summary>Whether the search is right on more cases than the tests have time for.</summary>
internal static class SearchSeries
{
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
}

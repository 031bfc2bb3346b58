using Doorway.Checker.Tests;

namespace Doorway.Soak;

/// <summary>Whether <c>check</c> keeps apart all local states that code can tell apart.</summary>
internal static class LocalsSeries
{
    private const int Protocols = 5000;

    public static Task Run(Scoreboard board)
    {
        var verdicts = Enumerable.Range(0, Protocols).AsParallel().Select(LocalsVerdict.Of).ToList();
        var wrong = verdicts.FindAll(each => !each.IsRight);
        wrong.ForEach(Console.WriteLine);
        board.Score(
            wrong.Count == 0,
            $"{Protocols:N0} generated protocols whose locals are collections, structs and shared objects: "
                + $"simulate contradicts check on {verdicts.Count(each => each.IsContradiction)}, and {wrong.Count} verdicts are wrong; "
                + $"{verdicts.Count(each => each.Truth == Verdict.Violated):N0} are violated, "
                + $"and simulate finds {verdicts.Count(each => each.Simulated == Verdict.Violated):N0} of those"
        );
        return Task.CompletedTask;
    }
}

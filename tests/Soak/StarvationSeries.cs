using System.Collections.Concurrent;
using Doorway.Checker.Tests;

namespace Doorway.Soak;

/// <summary>Whether bounds can hide a starvation from the ladder, and how often it doubts a protocol that has none.</summary>
internal static class StarvationSeries
{
    private const int Plots = 2000;

    public static Task Run(Scoreboard board)
    {
        var starving = Judge(isMended: false);
        var holding = starving.FindAll(each => each.Verdict.Verdict == Verdict.Holds);
        holding.ForEach(Print);
        board.Score(
            holding.Count == 0,
            $"{Plots:N0} protocols that starve by construction: {holding.Count} hold, "
                + $"and {starving.Count(each => each.Verdict.Verdict == Verdict.Inconclusive):N0} are inconclusive"
        );
        var doubted = Judge(isMended: true).FindAll(each => each.Verdict.Verdict != Verdict.Holds);
        doubted.ForEach(Print);
        var accused = doubted.Count(each => each.Verdict.Verdict == Verdict.Violated);
        board.Score(
            doubted.Count <= Plots / 20 && accused == 0,
            $"their mended twins: {Plots - doubted.Count:N0} hold (at least 95%), and {accused} are violated"
        );
        return Task.CompletedTask;
    }

    private static List<(int Seed, PropertyVerdict Verdict)> Judge(bool isMended) =>
        [
            .. Partitioner
                .Create(Enumerable.Range(0, Plots), EnumerablePartitionerOptions.NoBuffering)
                .AsParallel()
                .Select(seed => (seed, Plot.Judge(seed, isMended))),
        ];

    private static void Print((int Seed, PropertyVerdict Verdict) each) =>
        Console.WriteLine($"     seed {each.Seed}, {Plot.Of(each.Seed)}: {each.Verdict.Detail}");
}

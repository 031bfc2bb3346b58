using System.Collections.Concurrent;
using Doorway.Checker.Tests.Messages;

namespace Doorway.Soak;

/// <summary>Messages, timers and crashes, in the search and in the simulator.</summary>
internal static class NetworkSeries
{
    public static Task AgainstReference(Scoreboard board)
    {
        const int Designs = 3000;
        const int MostStates = 10_000;
        var verdicts = Partitioner
            .Create(Enumerable.Range(0, Designs), EnumerablePartitionerOptions.NoBuffering)
            .AsParallel()
            .SelectMany(seed => DesignVerdict.AllOf(seed, MostStates))
            .ToList();
        var wrong = verdicts.FindAll(each => !each.IsRight);
        wrong.ForEach(Console.WriteLine);
        board.Score(
            wrong.Count == 0,
            $"{verdicts.Count / DesignVerdict.Properties.Length:N0} of {Designs:N0} generated locks with messages have at most {MostStates:N0} states; "
                + $"{wrong.Count} of {verdicts.Count:N0} verdicts differ from the reference's"
        );
        foreach (var alike in verdicts.GroupBy(each => (each.Property, each.Checked.Verdict)).OrderBy(alike => alike.Key))
            Console.WriteLine(
                $"     {alike.Key.Property} {alike.Key.Verdict.Name()}: {alike.Count():N0}; {alike.Count(each => each.Draw.Design.KeepsTime):N0} with timers, "
                    + $"{alike.Count(each => each.HasMovingLoop):N0} with messages that go round, "
                    + $"{alike.Count(each => each.Simulated?.Verdict == Verdict.Violated):N0} violated in the simulator"
            );
        return Task.CompletedTask;
    }
}

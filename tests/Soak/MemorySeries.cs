using Doorway.Checker;
using Doorway.Checker.Tests;
using Doorway.Grains;

namespace Doorway.Soak;

/// <summary>Store buffers, in the search and on the cluster.</summary>
internal static class MemorySeries
{
    private static readonly MemoryModel[] Weak = [MemoryModel.Tso, MemoryModel.Pso];

    public static Task AgainstReference(Scoreboard board) =>
        SearchSeries.AgainstReference(
            board,
            Recipe.FirstWeak,
            3000,
            "generated protocols under tso or pso",
            each => each.NeedsWeakMemory,
            "are violated only under the weak memory"
        );

    public static Task AgainstAllSubsets(Scoreboard board)
    {
        const int MostStates = 300_000;
        const int MostSites = 10;
        var cases = (
            from protocol in BuiltIn.All
            let isLock = protocol.Type.IsSubclassOf(typeof(LockProtocol))
            from memory in Weak
            from fault in isLock ? [Fault.None, Fault.Shutdown] : new[] { Fault.None }
            let scenario = new Scenario
            {
                Processes = isLock ? ProcessRange.Of(protocol.About).Least : null,
                Memory = memory,
                Fault = fault,
            }
            where new Declaration(protocol, scenario).FenceSites.Length <= MostSites
            select (protocol, scenario)
        ).ToList();
        var compared = cases
            .AsParallel()
            .Select(each => (each.protocol, each.scenario, Result: FenceComparison.Of(each.protocol, each.scenario, MostStates)!))
            .Where(each => each.Result is not null)
            .ToList();
        var wrong = compared.FindAll(each => each.Result.Found != each.Result.Tried);
        wrong.ForEach(each => Console.WriteLine($"{each.protocol.Name} {each.scenario.Memory} {each.scenario.Fault}: {each.Result}"));
        board.Score(
            wrong.Count == 0,
            $"{compared.Count} of {cases.Count} built-in cases are decided within {MostStates:N0} states; fences differs from trying all subsets on {wrong.Count}, "
                + $"with {compared.Sum(each => each.Result.Checks):N0} checks against {compared.Sum(each => each.Result.Subsets):N0}"
        );
        return Task.CompletedTask;
    }

    public static async Task OnTheCluster(Scoreboard board)
    {
        const int Runs = 20;
        foreach (
            var arguments in (string[])
                ["peterson --memory tso", "peterson --memory tso --adversary none", "ticket --memory pso --adversary random"]
        )
        {
            var caught = await RunSeries.Catches(arguments, Runs);
            board.Score(caught.Count == Runs, $"run {arguments}: caught in {caught.Count} of {Runs}; {Scoreboard.Spread(caught, " s")}");
        }

        await Skewed(board, "peterson under tso", [Fenced("peterson", MemoryModel.Tso)]);
        string[] others = ["bakery", "dekker", "mcs", "one-bit", "readers-writer", "bakery-big-step", "buffer", "mailbox", "treiber-stack"];
        await Skewed(board, $"{others.Length} other protocols under tso and pso", [.. others.SelectMany(_ => Weak, Fenced)]);
    }

    private static (ProtocolClass, Scenario) Fenced(string name, MemoryModel memory) =>
        (
            BuiltIn.Named(name),
            new() { Memory = memory, Fences = FenceFinder.Find(BuiltIn.Named(name), new() { Memory = memory }).Fences![0] }
        );

    private static async Task Skewed(Scoreboard board, string what, (ProtocolClass Protocol, Scenario Scenario)[] cases)
    {
        const int Runs = 200;
        await using var cluster = await TestCluster.Start(skew: TimeSpan.FromSeconds(3));
        using var scratch = new Scratch();
        var (reordered, held, replayed, stale) = (0, 0, 0, 0L);
        cluster.Filter = TestCluster.ShuffleBatches(() => Interlocked.Increment(ref reordered));
        await Parallel.ForAsync(0, Runs, new ParallelOptions { MaxDegreeOfParallelism = 4 }, async (seed, _) =>
        {
            var (protocol, scenario) = cases[seed % cases.Length];
            var turn = seed / cases.Length;
            var options = new RunOptions
            {
                Seed = seed,
                Duration = TimeSpan.FromSeconds(1),
                Adversary = (Adversary)(turn % 3),
                Placement = (Placement)(turn % 2),
            };
            Report report;
            await using (var file = File.Create(scratch[$"{seed}"]))
                report = await new ClusterRun(cluster.Grains, new(protocol, scenario), options) { Trace = () => file }.Run(
                    CancellationToken.None
                );
            if (report.Verdict == Verdict.Holds)
                Interlocked.Increment(ref held);
            else
                Console.WriteLine(report.ToJson());
            var replay = Replayer.Replay(protocol, Trace.Load(scratch[$"{seed}"]));
            Interlocked.Add(ref replayed, (replay.Verdict, replay.Stats.Steps) == (report.Verdict, report.Stats.Steps) ? 1 : 0);
            Interlocked.Add(ref stale, report.Stats.OverlappingReads ?? 0);
        });
        board.Score(
            held == Runs && replayed == Runs && reordered > 0 && stale > 0,
            $"{what}, fenced, with clocks at -3 s, 0 and +3 s: {held} of {Runs} runs hold, and {replayed} replay alike; "
                + $"{stale:N0} stale reads; {reordered:N0} batches arrived out of order"
        );
    }
}

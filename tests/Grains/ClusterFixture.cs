[assembly: Xunit.v3.Parallelization(Mode = Xunit.Sdk.ParallelMode.None)]
[assembly: AssemblyFixture(typeof(Doorway.Grains.Tests.ClusterFixture))]

namespace Doorway.Grains.Tests;

/// <summary>One cluster for all tests, which take turns.</summary>
public sealed class ClusterFixture : IAsyncLifetime
{
    /// <summary>For a run that is to end with an event, and not with its time.</summary>
    internal static readonly RunOptions UntilItHappens = new() { Seed = 1, Duration = TimeSpan.FromMinutes(2) };

    internal static readonly RunOptions Briefly = new() { Seed = 1, Duration = TimeSpan.FromMilliseconds(500) };

    private TestCluster cluster = null!;

    public async ValueTask InitializeAsync() =>
        cluster = await TestCluster.Start(
            default,
            [
                .. ProtocolClass.In(typeof(ClusterFixture).Assembly),
                HandMadeLock.Correct,
                HandMadeLock.Hasty,
                .. RealClass.In(typeof(ToyLock).Assembly),
            ]
        );

    public ValueTask DisposeAsync() => cluster.DisposeAsync();

    internal TestCluster With(Func<IOutgoingGrainCallContext, Task>? filter = null)
    {
        cluster.Filter = filter ?? (call => call.Invoke());
        return cluster;
    }

    /// <summary>Runs until <paramref name="enough"/> says so, and returns the report so far.</summary>
    internal async Task<Report> RunUntil(
        Declaration instance,
        RunOptions options,
        Func<InstanceProgress, bool> enough,
        Func<IOutgoingGrainCallContext, Task>? filter = null,
        Stream? trace = null
    )
    {
        using var done = new CancellationTokenSource();
        return await new ClusterRun(With(filter).Grains, instance, options)
        {
            Trace = trace is null ? null : () => trace,
            OnProgress = progress =>
            {
                if (enough(progress))
                    done.Cancel();
            },
        }.Run(done.Token);
    }
}

using System.Collections.Concurrent;
using Doorway.Grains;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Orleans.TestingHost;

namespace Doorway.Testing;

/// <summary>Three silos under Orleans' test host, on which a test can watch or disturb every call between grains.</summary>
internal sealed class TestCluster : IAsyncDisposable
{
    public static readonly string[] CorrectProtocols =
    [
        .. BuiltIn.All.Where(protocol => protocol.About.Flaw is null).Select(protocol => protocol.Name),
    ];

    private readonly InProcessTestCluster cluster;

    private TestCluster(TimeSpan skew, IProtocolDefinition[] extra)
    {
        var builder = new InProcessTestClusterBuilder(3);
        builder.Options.ConfigureFileLogging = false;
        var silos = -1;
        builder.ConfigureSilo(
            (_, silo) =>
            {
                silo.ConfigureLogging(logging => logging.ClearProviders());
                silo.Services.AddSingleton(new SiloClock(skew * (Interlocked.Increment(ref silos) % 3 - 1)));
                silo.AddDefinitions([.. BuiltIn.All, Occupancy.CarelessLock, .. extra], null)
                    .AddOutgoingGrainCallFilter(call => Filter(call));
            }
        );
        cluster = builder.Build();
    }

    public Func<IOutgoingGrainCallContext, Task> Filter { get; set; } = call => call.Invoke();

    public IGrainFactory Grains => cluster.Silos[0].ServiceProvider.GetRequiredService<IGrainFactory>();

    /// <summary>With a <paramref name="skew"/>, one silo's clock is that far behind, and another's that far ahead.</summary>
    public static async Task<TestCluster> Start(TimeSpan skew = default, params IProtocolDefinition[] extra)
    {
        var started = new TestCluster(skew, extra);
        await started.cluster.DeployAsync();
        await started.cluster.WaitForLivenessToStabilizeAsync();
        return started;
    }

    /// <summary>
    /// A filter that holds back batches at random. <paramref name="reordered"/> is called for each that arrives after a later one.
    /// </summary>
    public static Func<IOutgoingGrainCallContext, Task> ShuffleBatches(Action reordered)
    {
        ConcurrentDictionary<(GrainId, int), long> newest = [];
        return async call =>
        {
            if (call.MethodName == nameof(IMonitorGrain.Submit) && call.Request.GetArgument(0) is StepBatch batch)
            {
                await Task.Delay(new Rng(batch.Number * 64 + batch.Process).Below(100));
                if (
                    newest.AddOrUpdate((call.TargetId, batch.Process), batch.Number, (_, seen) => Math.Max(seen, batch.Number))
                    > batch.Number
                )
                    reordered();
            }

            await call.Invoke();
        };
    }

    public Task<Report> Run(IProtocolDefinition protocol, Scenario scenario, RunOptions options) =>
        new ClusterRun(Grains, new(protocol, scenario), options).Run();

    /// <summary>Those of Doorway's own grains. The grains of real code are their author's to free.</summary>
    public async Task<DetailedGrainStatistic[]> Activations() =>
        [
            .. (await Grains.GetGrain<IManagementGrain>(0).GetDetailedGrainStatistics()).Where(grain =>
                grain.GrainType.EndsWith(",Doorway.Grains", StringComparison.Ordinal)
            ),
        ];

    public ValueTask DisposeAsync() => cluster.DisposeAsync();
}

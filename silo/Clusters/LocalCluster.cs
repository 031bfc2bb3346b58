using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Doorway.Silo;

/// <summary>
/// Real silos that the tool starts, which talk over TCP on loopback. They are in this process or, if isolated, each in its own,
/// with one more here for the membership table and the monitor.
/// </summary>
internal sealed class LocalCluster(
    ClusterChoice choice,
    RedisLink? redis,
    TelemetryExport telemetry,
    IReadOnlyList<IProtocolDefinition> protocols,
    string id
) : RunningCluster(choice, redis, telemetry)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(90);

    private readonly List<IHost> hosts = [];
    private readonly Dictionary<string, SiloProcess> children = [];
    private readonly List<Task> joining = [];
    private int? primary;
    private int silos;

    public override IGrainFactory Grains => hosts[0].Services.GetRequiredService<IGrainFactory>();

    public override FailureKeeper Keeper => hosts[0].Services.GetRequiredService<FailureKeeper>();

    public override async Task Start(CancellationToken interrupt)
    {
        if (Choice.Isolate)
        {
            await Host(SiloInfo.ToolName, interrupt);
            await Task.WhenAll(Enumerable.Range(0, Choice.Silos).Select(_ => AddSilo(interrupt)));
        }

        // In one process they start one after another: silos that join at once keep undoing each other's entry in the table.
        while (silos < Choice.Silos)
            await AddSilo(interrupt);
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(interrupt);
        timeout.CancelAfter(Patience);
        foreach (var host in hosts)
        {
            await foreach (
                var snapshot in host
                    .Services.GetRequiredService<IClusterMembershipService>()
                    .MembershipUpdates.WithCancellation(timeout.Token)
            )
                if (snapshot.Active().Count() == hosts.Count + children.Count)
                    break;
        }
    }

    public override Task Inflict(Injection injection, string? silo)
    {
        foreach (var (name, _) in children.Where(child => child.Value.HasExited).ToList())
            children.Remove(name);
        joining.RemoveAll(task => task.IsCompleted);
        if (injection.Kind == InjectionKind.PauseSilo)
            return children.GetValueOrDefault(silo!)?.Pause(injection.Length) ?? Task.CompletedTask;
        if (injection.Kind == InjectionKind.KillSilo)
            children.GetValueOrDefault(silo!)?.Kill();
        else if (hosts.Count + children.Count + joining.Count < 2 * ClusterChoice.MostSilos)
            joining.Add(AddSilo(CancellationToken.None));
        return Task.CompletedTask;
    }

    protected override async Task Stop()
    {
        if (!Choice.Isolate)
            await Retry.Quietly(joining, Patience);
        await Task.WhenAll(children.Values.Select(child => child.Stop(Telemetry.IsOn ? TelemetryExport.Patience : TimeSpan.Zero)));

        // The first holds the membership table, so it goes last. With its peers gone, it has nobody to take leave of.
        foreach (var host in Enumerable.Reverse(hosts))
            await EmbeddedHost.Stop(host, TimeSpan.FromSeconds(Choice.Isolate ? 0.1 : 5));
        if (Redis is { IsUp: true })
            await Retry.Quietly([Redis.Forget()], TimeSpan.FromSeconds(5));
    }

    private Task AddSilo(CancellationToken interrupt)
    {
        var name = $"silo-{silos++}";
        if (!Choice.Isolate)
            return Host(name, interrupt);
        var files = protocols.Select(protocol => protocol.Origin?.FullPath).OfType<string>().Distinct();
        children[name] = new(new(id, name, primary!.Value, Redis?.Text, [.. files], Choice.Telemetry));
        return children[name].Joined.WaitAsync(Patience, interrupt);
    }

    private async Task Host(string name, CancellationToken interrupt)
    {
        var settings = new SiloSettings(id, name, 0)
        {
            Primary = primary,
            Redis = Redis,
            CanDieAlone = Choice.Isolate,
        };
        var (host, port) = await EmbeddedHost.StartSilo(settings, protocols, Telemetry, interrupt);
        hosts.Add(host);
        primary ??= port;
    }
}

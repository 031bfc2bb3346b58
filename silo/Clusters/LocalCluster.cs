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
    private bool isStopping;

    public override IGrainFactory Grains => hosts[0].Services.GetRequiredService<IGrainFactory>();

    public override FailureKeeper Keeper => hosts[0].Services.GetRequiredService<FailureKeeper>();

    public override async Task Start(CancellationToken interrupt)
    {
        if (Choice.Isolate)
        {
            await Host(SiloInfo.ToolName, interrupt);
            var forGrains = Choice.RealCode is { HasGrains: true } ? Spawn(Injection.GrainSilo, interrupt) : Task.CompletedTask;
            await Task.WhenAll(Enumerable.Range(0, Choice.Silos).Select(_ => AddSilo(interrupt)).Append(forGrains));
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
        foreach (var (name, _) in children.Where(child => child.Value.HasExited && Choice.RealCode is null).ToList())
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

    public override bool HasEnded(string silo) => children.GetValueOrDefault(silo)?.HasExited == true;

    public override async Task Replace(string silo)
    {
        await children[silo].Exited;
        var membership = hosts[0].Services.GetRequiredService<IClusterMembershipService>();
        await Retry.Until(async () =>
        {
            await membership.Refresh();
            if (membership.CurrentSnapshot.Active().FirstOrDefault(member => member.Name == silo) is not { } dead)
                return;
            await membership.TryKill(dead.SiloAddress);
            await membership.Refresh();
            if (membership.CurrentSnapshot.GetSiloStatus(dead.SiloAddress) != SiloStatus.Dead)
                throw new IOException($"the cluster has not taken note that {silo} is dead");
        });
        await Spawn(silo, CancellationToken.None);
    }

    protected override async Task Stop()
    {
        lock (children)
            isStopping = true;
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
        return Choice.Isolate ? Spawn(name, interrupt) : Host(name, interrupt);
    }

    private Task Spawn(string name, CancellationToken interrupt)
    {
        var files = protocols.Select(protocol => (protocol as RealClass)?.Built ?? protocol.Origin?.FullPath).OfType<string>().Distinct();
        lock (children)
        {
            ObjectDisposedException.ThrowIf(isStopping, this);
            children[name] = new(
                new(id, name, primary!.Value, Redis?.Text, [.. files], Choice.Telemetry) { RealCode = Choice.RealCode?.Name },
                Choice.Secrets is { } secrets ? line => Console.Error.WriteLine($"{name}: {secrets.Hide(line)}") : null
            );
            return children[name].Joined.WaitAsync(Patience, interrupt);
        }
    }

    private async Task Host(string name, CancellationToken interrupt)
    {
        var settings = new SiloSettings(id, name, 0)
        {
            Primary = primary,
            Redis = Redis,
            CanDieAlone = Choice.Isolate,
            RealCode = Choice.RealCode,
        };
        var (host, port) = await EmbeddedHost.StartSilo(settings, protocols, Telemetry, interrupt);
        hosts.Add(host);
        primary ??= port;
    }
}

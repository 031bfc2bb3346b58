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
    private Task healing = Task.CompletedTask;
    private SiloGauge? gauge;
    private bool isStopping;

    public override IGrainFactory Grains => hosts[0].Services.GetRequiredService<IGrainFactory>();

    public override FailureKeeper Keeper => hosts[0].Services.GetRequiredService<FailureKeeper>();

    private IClusterMembershipService Membership => hosts[0].Services.GetRequiredService<IClusterMembershipService>();

    /// <summary>The silos that the cluster is to have between runs.</summary>
    private IEnumerable<string> UsualNames => Enumerable.Range(0, Choice.Silos).Select(NameOf);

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

        gauge = new(Choice.Name, () => UsualNames.Select(name => (name, IsActive(name))));
    }

    public override Task<Infliction> Inflict(Injection injection, SiloInfo? silo)
    {
        lock (children)
            return Task.FromResult(injection.Kind == InjectionKind.AddSilo ? Grow() : Fell(injection, silo!));
    }

    public override bool HasEnded(string silo) => Child(silo)?.HasExited == true;

    public override async Task Replace(string silo)
    {
        await Bury(silo);
        await Spawn(silo, CancellationToken.None);
    }

    public override Task Heal(bool isIdle)
    {
        async Task After(Task earlier)
        {
            await Retry.Quietly([earlier], Timeout.InfiniteTimeSpan);
            await Task.Run(() => Mend(isIdle));
        }

        // The silos of real code are replaced by its run.
        lock (children)
            return Choice.RealCode is null ? healing = After(healing) : Task.CompletedTask;
    }

    protected override async Task Stop()
    {
        lock (children)
            isStopping = true;
        gauge?.Dispose();
        if (!Choice.Isolate)
            await Retry.Quietly([.. joining, healing], Patience);
        await Task.WhenAll(Children().Values.Select(child => child.Stop(Telemetry.IsOn ? TelemetryExport.Patience : TimeSpan.Zero)));

        // The first holds the membership table, so it goes last. With its peers gone, it has nobody to take leave of.
        foreach (var host in Enumerable.Reverse(hosts))
            await EmbeddedHost.Stop(host, TimeSpan.FromSeconds(Choice.Isolate ? 0.1 : 5));
        if (Redis is { IsUp: true })
            await Retry.Quietly([Redis.Forget()], TimeSpan.FromSeconds(5));
    }

    private static string NameOf(int number) => $"silo-{number}";

    private SiloProcess? Child(string name) => Children().GetValueOrDefault(name);

    private Dictionary<string, SiloProcess> Children()
    {
        lock (children)
            return new(children);
    }

    private bool IsActive(string name) =>
        Child(name)?.IsAlive != false && Membership.CurrentSnapshot.Active().Any(member => member.Name == name);

    private Infliction Grow()
    {
        joining.RemoveAll(task => task.IsCompleted);
        if (hosts.Count + children.Count(child => !child.Value.HasExited) + joining.Count >= 2 * ClusterChoice.MostSilos)
            return new("the cluster has as many silos as it may");
        var name = NameOf(silos);
        joining.Add(AddSilo(CancellationToken.None));
        return new() { Added = name };
    }

    // Another run may have had the silo replaced by one of the same name, which this fault is not meant for.
    private Infliction Fell(Injection injection, SiloInfo silo)
    {
        if (Child(silo.Name) is not { IsAlive: true } child || Membership.CurrentSnapshot.Member(silo.Id)?.Status == SiloStatus.Dead)
            return Infliction.Moot($"{silo.Name} was down already");
        if (injection.Kind == InjectionKind.PauseSilo)
            return new() { Lasting = child.Pause(injection.Length) };
        child.Kill();
        return new();
    }

    private async Task Mend(bool isIdle)
    {
        if (isIdle)
            await Shrink();
        var felled = UsualNames.Where(name => Child(name) is { } child && (child.IsPaused ? isIdle : !IsActive(name))).ToList();
        felled.ForEach(name => Child(name)!.Kill());

        // A silo that joins must reach all that are listed as active, so none starts before all the dead are known to be.
        await Task.WhenAll(felled.Select(Bury));
        await Task.WhenAll(felled.Select(name => Spawn(name, CancellationToken.None)));
        if (felled.Count > 0)
            await Membership.Refresh();
    }

    private async Task Shrink()
    {
        Task[] underWay;
        lock (children)
            underWay = [.. joining];
        await Retry.Quietly(underWay, Patience);
        foreach (var (name, child) in Children().ExceptBy(UsualNames, each => each.Key))
        {
            child.Kill();
            await Bury(name);
            lock (children)
                children.Remove(name);
        }

        while (!Choice.Isolate && hosts.Count > Choice.Silos)
        {
            var added = hosts[^1];
            hosts.Remove(added);
            await EmbeddedHost.Stop(added, TimeSpan.FromSeconds(5));
        }

        silos = Choice.Silos;
    }

    /// <summary>Once a silo's OS process has ended, tells the cluster so, which would take seconds to find out.</summary>
    private async Task Bury(string silo)
    {
        await Child(silo)!.Exited;
        await Retry.Until(async () =>
        {
            await Membership.Refresh();
            var lingering = Membership.CurrentSnapshot.Members.Values.Where(member =>
                member.Name == silo && member.Status != SiloStatus.Dead
            );
            foreach (var dead in lingering.Select(member => member.SiloAddress).ToList())
            {
                await Membership.TryKill(dead);
                await Membership.Refresh();
                if (Membership.CurrentSnapshot.GetSiloStatus(dead) != SiloStatus.Dead)
                    throw new IOException($"the cluster has not taken note that {silo} is dead");
            }
        });
    }

    private Task AddSilo(CancellationToken interrupt)
    {
        var name = NameOf(silos++);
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

using System.Diagnostics;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Doorway.Silo;

internal enum SiloEnd
{
    Stopped,
    DeclaredDead,

    /// <summary>Redis has lost the cluster's membership.</summary>
    Forgotten,
}

/// <summary>One life of a shared cluster's silo, from joining to its end. Orleans cannot start a host twice.</summary>
internal sealed class SiloLife
{
    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan QuietJoin = TimeSpan.FromSeconds(2);

    /// <summary>Silos that join at once undo each other's entry in the table, and pause before they try again.</summary>
    private static readonly TimeSpan Contention = TimeSpan.FromSeconds(8);
    private static readonly TimeSpan StopPatience = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan Haste = TimeSpan.FromSeconds(2);

    private readonly IHost host;
    private readonly RedisLink redis;
    private readonly WatchedTable table;
    private readonly Task death;
    private string? joining = "joining";

    public SiloLife(SiloSettings settings, IReadOnlyList<IProtocolDefinition> protocols, TelemetryExport telemetry, ISiloFaults? faults)
    {
        host = EmbeddedHost.Build(telemetry, builder =>
        {
            builder.UseOrleans(silo => settings.Apply(silo, protocols));
            WatchedTable.Install(builder.Services);
            builder.Services.AddSingleton(settings.Redis!.Archive);
            if (faults is not null)
                builder.Services.AddSingleton(faults);
        });
        redis = settings.Redis!;
        table = Get<WatchedTable>();
        death = Get<EmbeddedHost>().Death;
    }

    public bool HasJoined => joining is null;

    /// <summary>Why the silo cannot serve a run now, or null.</summary>
    public string? Unready
    {
        get => field ?? joining ?? (redis.IsUp ? redis.Refusal : redis.Silence);
        private set;
    }

    /// <summary><paramref name="onWait"/> hears what a slow join is waiting for.</summary>
    public async Task<SiloEnd> Live(Action<string> onWait, Action onJoin, CancellationToken stop)
    {
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(stop);
        var serving = Serve(onWait, onJoin, ending.Token);
        await Task.WhenAny(serving, table.Loss, death, Task.Delay(Timeout.Infinite, stop));
        var end =
            stop.IsCancellationRequested ? SiloEnd.Stopped
            : table.Loss.IsCompleted ? SiloEnd.Forgotten
            : death.IsCompleted ? SiloEnd.DeclaredDead
            : (SiloEnd?)null;
        Unready = "stopping";
        await ending.CancelAsync();

        // Without Redis there is nobody to take leave of. The others will find this silo gone.
        var takesLeave = end == SiloEnd.Stopped && redis is { IsUp: true, Refusal: null };
        if (!takesLeave)
            table.Abandon();
        await EmbeddedHost.Stop(host, takesLeave ? StopPatience : Haste);
        if (end is null)
            await serving;
        return end ?? SiloEnd.Stopped;
    }

    private T Get<T>()
        where T : notnull => host.Services.GetRequiredService<T>();

    private async Task Serve(Action<string> onWait, Action onJoin, CancellationToken ending)
    {
        var join = WebHosting.Start(host, ending);
        await Task.WhenAny(join, Task.Delay(QuietJoin, ending));
        for (var waited = Stopwatch.StartNew(); !join.IsCompleted; await Task.WhenAny(join, Task.Delay(Period, ending)))
        {
            ending.ThrowIfCancellationRequested();
            if (joining == "joining" && Obstacle(isLate: waited.Elapsed > Contention) is { } obstacle)
                onWait(joining = obstacle);
        }

        try
        {
            await join;
        }
        catch (Exception thrown) when (thrown is not (BadInputException or OperationCanceledException))
        {
            var cause = await redis.Explain(thrown) ?? thrown.GetBaseException().Message.ReplaceLineEndings(" ");
            throw new IOException($"cannot join the cluster: {cause}", thrown);
        }

        joining = null;
        onJoin();

        // After a failure, Orleans may not look at the table again for a minute.
        for (var membership = Get<IClusterMembershipService>(); ; await Task.Delay(Period, ending))
            await Retry.Quietly([membership.Refresh(default, ending).AsTask()], Haste);
    }

    private string? Obstacle(bool isLate)
    {
        if (!redis.IsUp)
            return $"waits for Redis: {redis.Silence}";
        if (redis.Refusal is { } refusal)
            return $"waits, as {refusal}";
        var others = table.Latest?.Members.Select(row => row.Item1).Where(entry => entry.Status == SiloStatus.Active).ToList() ?? [];
        var silent = others.FindAll(entry => DateTime.UtcNow - entry.IAmAliveTime > 2 * SiloSettings.Heartbeat);
        static string NamesOf(List<MembershipEntry> silos) => string.Join(", ", silos.Select(entry => entry.SiloName).Order());
        return silent.Count > 0 ? $"waits for silos that have fallen silent to be declared dead: {NamesOf(silent)}"
            : others.Count > 0 && isLate ? $"waits for an answer from {NamesOf(others)}; if that lasts, check --advertise and the TLS files"
            : null;
    }
}

using System.Diagnostics;
using System.Net.Sockets;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Orleans.Messaging;

namespace Doorway.Silo;

/// <summary>A cluster of <c>doorway silo</c> processes, which the tool finds through Redis and uses as a client.</summary>
internal sealed class SharedCluster(ClusterChoice choice, RedisLink redis, TelemetryExport telemetry)
    : RunningCluster(choice, redis, telemetry)
{
    private const int MostQuestions = 20;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan Silence = TimeSpan.FromSeconds(15);

    /// <summary>A silo that has agreed to a fault, and does not answer within this time, has suffered it.</summary>
    private static readonly TimeSpan Stillness = TimeSpan.FromMilliseconds(150);

    private IHost? host;

    public override ILedgerArchive Archive => Redis!.Archive;

    public override IGrainFactory Grains => host!.Services.GetRequiredService<IGrainFactory>();

    public override async Task Start(CancellationToken interrupt)
    {
        host = EmbeddedHost.Build(Telemetry, builder => builder.UseOrleansClient(client =>
            {
                Redis!.Serve(client);
                client.Configure<ClusterOptions>(options => options.ClusterId = options.ServiceId = Choice.Name);
                client.Configure<GatewayOptions>(options => options.GatewayListRefreshPeriod = TimeSpan.FromSeconds(1));
                client.Configure<ClientMessagingOptions>(options => options.ResponseTimeout = Silence);
                client.UseConnectionRetryFilter((_, _) => Task.FromResult(false));
                if (Choice.Tls is not null)
                    client.UseTls(Choice.Tls.Configure);
            }));
        var gateways = host.Services.GetRequiredService<IGatewayListProvider>();
        await gateways.InitializeGatewayListProvider().WaitAsync(interrupt);
        var listed = await gateways.GetGateways().WaitAsync(interrupt);
        if (listed.Count == 0)
            throw new BadInputException(
                $"this Redis knows no silo of the cluster '{Choice.Name}'; start some with doorway silo --redis, or add --isolate"
            );
        try
        {
            await host.StartAsync(interrupt).WaitAsync(Patience, interrupt);
            await Retry.Until(Grains.Silos).WaitAsync(Patience, interrupt);
        }
        catch (Exception thrown) when (!interrupt.IsCancellationRequested)
        {
            throw new BadInputException(
                (await Task.WhenAll(listed.Select(Listens))).Contains(true)
                    ? $"no silo of the cluster '{Choice.Name}' accepts a connection; do --tls-cert, --tls-key and --tls-ca match theirs?"
                    : $"Redis lists {Names.Count(listed.Count, "silo")} of the cluster '{Choice.Name}', but none can be reached; "
                        + "if they have died, start new ones with doorway silo",
                thrown
            );
        }
    }

    public override Task<string?> BarTo(InjectionKind kind, SiloInfo silo) => Retry.Until(() => Grains.Silo(silo.Id).BarTo(kind));

    /// <summary>The silo does it to itself, and it counts as done once the silo has agreed and has then fallen silent.</summary>
    public override async Task<Infliction> Inflict(Injection injection, SiloInfo? silo)
    {
        var sent = Stopwatch.GetTimestamp();
        if (await Grains.Silo(silo!.Id).Suffer(silo.Id, injection.Kind, injection.Length) is { } refusal)
            return new(refusal);
        Infliction struck = new() { Delay = Stopwatch.GetElapsedTime(sent) + ISiloFaults.Grace };
        await Task.Delay(2 * ISiloFaults.Grace);

        // A shorter pause may be over before the question has been put.
        if (injection.Length < 4 * Stillness)
            return struck;
        for (var tries = 0; tries < MostQuestions; tries++, await Task.Delay(ISiloFaults.Grace))
        {
            var answer = Grains.Silo(silo.Id).Id();
            await Retry.Quietly([answer], Stillness);
            if (!answer.IsCompletedSuccessfully || answer.Result != silo.Id)
                return struck;
        }

        return new($"{silo.Name} has agreed, and still answers");
    }

    protected override Task Stop() => host is null ? Task.CompletedTask : EmbeddedHost.Stop(host, TimeSpan.FromSeconds(2));

    private static async Task<bool> Listens(Uri gateway)
    {
        using var probe = new TcpClient();
        await Retry.Quietly([probe.ConnectAsync(gateway.DnsSafeHost, gateway.Port)], TimeSpan.FromSeconds(1));
        return probe.Connected;
    }
}

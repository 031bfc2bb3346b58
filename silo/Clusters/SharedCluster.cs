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
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan Silence = TimeSpan.FromSeconds(15);

    private IHost? host;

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

    public override Task Inflict(Injection injection, string? silo) =>
        throw new InvalidOperationException("the silos of a shared cluster are not the tool's");

    protected override Task Stop() => host is null ? Task.CompletedTask : EmbeddedHost.Stop(host, TimeSpan.FromSeconds(2));

    private static async Task<bool> Listens(Uri gateway)
    {
        using var probe = new TcpClient();
        await Retry.Quietly([probe.ConnectAsync(gateway.DnsSafeHost, gateway.Port)], TimeSpan.FromSeconds(1));
        return probe.Connected;
    }
}

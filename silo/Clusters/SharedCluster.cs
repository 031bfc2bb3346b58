using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Orleans.Messaging;

namespace Doorway.Silo;

/// <summary>A cluster of <c>doorway silo</c> processes, which the tool finds through Redis and uses as a client.</summary>
internal sealed class SharedCluster(ClusterChoice choice, RedisLink redis) : Cluster(choice, redis)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan Silence = TimeSpan.FromSeconds(15);

    private IHost? host;

    public override IGrainFactory Grains => host!.Services.GetRequiredService<IGrainFactory>();

    public override async Task Start()
    {
        host = Guest.Build(builder =>
            builder.UseOrleansClient(client =>
            {
                Redis!.Serve(client);
                client.Configure<ClusterOptions>(options => options.ClusterId = options.ServiceId = Choice.Name);
                client.Configure<GatewayOptions>(options => options.GatewayListRefreshPeriod = TimeSpan.FromSeconds(1));
                client.Configure<ClientMessagingOptions>(options => options.ResponseTimeout = Silence);
                client.UseConnectionRetryFilter((_, _) => Task.FromResult(false));
                if (Choice.Tls is not null)
                    client.UseTls(Choice.Tls.Configure);
            })
        );
        var gateways = host.Services.GetRequiredService<IGatewayListProvider>();
        await gateways.InitializeGatewayListProvider();
        if ((await gateways.GetGateways()).Count == 0)
            throw new BadInputException(
                $"this Redis knows no silo of the cluster '{Choice.Name}'; start some with doorway silo --redis, or add --isolate"
            );
        try
        {
            await host.StartAsync().WaitAsync(Patience);
            await Grains.Silos().WaitAsync(Patience);
        }
        catch (Exception thrown)
        {
            throw new BadInputException(
                $"no silo of the cluster '{Choice.Name}' accepts a connection; "
                    + "are they up, and do --tls-cert, --tls-key and --tls-ca match theirs?",
                thrown
            );
        }
    }

    public override Task Inflict(Injection injection, string? silo) =>
        throw new InvalidOperationException("the silos of a shared cluster are not the tool's");

    public override async ValueTask DisposeAsync()
    {
        if (host is not null)
            await Guest.Stop(host, TimeSpan.FromSeconds(2));
        Redis!.Dispose();
    }
}

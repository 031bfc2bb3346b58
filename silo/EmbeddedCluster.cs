using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;

namespace Doorway.Silo;

/// <summary>Real silos in this process, which talk to each other over TCP on loopback.</summary>
internal sealed class EmbeddedCluster : IAsyncDisposable
{
    public const int DefaultSilos = 3, MostSilos = 16;
    private const int PortAttempts = 5;
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    private readonly List<IHost> hosts = [];
    private readonly string id = $"doorway-{Guid.NewGuid():N}";
    private IPEndPoint? primary;

    public IGrainFactory Grains => hosts[0].Services.GetRequiredService<IGrainFactory>();

    public static async Task<EmbeddedCluster> Start(int silos, IReadOnlyList<ProtocolClass> protocols)
    {
        var cluster = new EmbeddedCluster();
        try
        {
            // One after another: silos that join at once keep undoing each other's entry in the membership table.
            for (var index = 0; index < silos; index++) await cluster.AddSilo(silo => silo.AddDoorway(protocols));
            await cluster.AllSeeAll();
            return cluster;
        }
        catch
        {
            await cluster.DisposeAsync();
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        // The primary holds the membership table, so it goes last.
        foreach (var host in Enumerable.Reverse(hosts))
        {
            await host.StopAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            host.Dispose();
        }
    }

    // A silo's port is part of its identity, so it must be known beforehand, and another program may take it meanwhile.
    private static IPEndPoint FreePort()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        return (IPEndPoint)probe.LocalEndpoint;
    }

    private async Task AddSilo(Action<ISiloBuilder> configure)
    {
        for (var attempt = 1; ; attempt++)
        {
            var endpoint = FreePort();
            var host = Build(endpoint, configure);
            try
            {
                await host.StartAsync();
                hosts.Add(host);
                primary ??= endpoint;
                return;
            }
            catch (Exception thrown) when (attempt < PortAttempts && thrown.GetBaseException() is SocketException { SocketErrorCode: SocketError.AddressAlreadyInUse })
            {
                host.Dispose();
            }
        }
    }

    private IHost Build(IPEndPoint endpoint, Action<ISiloBuilder> configure)
    {
        var builder = Host.CreateEmptyApplicationBuilder(new());
        builder.UseOrleans(silo =>
        {
            silo.UseLocalhostClustering(endpoint.Port, gatewayPort: 0, primary ?? endpoint, id, id);
            silo.Configure<SiloOptions>(options => options.SiloName = $"silo-{hosts.Count:00}");
            configure(silo);
        });
        builder.Services.AddSingleton<IHostLifetime, Guest>().AddSingleton<IFatalErrorHandler, Guest>();
        return builder.Build();
    }

    private async Task AllSeeAll()
    {
        using var timeout = new CancellationTokenSource(Patience);
        foreach (var host in hosts)
        {
            await foreach (var snapshot in host.Services.GetRequiredService<IClusterMembershipService>().MembershipUpdates.WithCancellation(timeout.Token))
                if (snapshot.Members.Values.Count(member => member.Status == SiloStatus.Active) == hosts.Count) break;
        }
    }

    /// <summary>An embedded silo neither takes the tool's signals nor ends its process.</summary>
    private sealed class Guest : IHostLifetime, IFatalErrorHandler
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public bool IsUnexpected(Exception exception) => exception is not ThreadAbortException;

        public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null) { }
    }
}

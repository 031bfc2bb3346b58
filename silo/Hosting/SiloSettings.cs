using System.Net;
using System.Net.Sockets;
using Orleans.Configuration;

namespace Doorway.Silo;

/// <summary>
/// One silo's place in a cluster. Membership is in <see cref="Redis"/> if that is set, and otherwise with the <see cref="Primary"/>.
/// </summary>
internal sealed record SiloSettings(string Cluster, string Name, int Port)
{
    public const string DefaultCluster = "doorway";

    /// <summary>How long a silo remembers where an unused grain is. It looks as often, so an address can last twice as long.</summary>
    public static readonly TimeSpan GrainMemory = TimeSpan.FromSeconds(10);

    /// <summary>How often a silo shows in the table that it lives. After three misses a newcomer may declare it dead, if it does not answer.</summary>
    public static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(1);

    private const int RememberedGrains = 50_000;

    public IPAddress Listen { get; init; } = IPAddress.Loopback;

    public IPAddress Advertise { get; init; } = IPAddress.Loopback;

    /// <summary>Where tools connect. 0 means nowhere.</summary>
    public int GatewayPort { get; init; }

    public RedisLink? Redis { get; init; }

    /// <summary>The loopback port of the silo that keeps the membership table, which may be this one.</summary>
    public int? Primary { get; init; }

    public MutualTls? Tls { get; init; }

    /// <summary>False for silos that share a process, and so can only die together.</summary>
    public bool CanDieAlone { get; init; } = true;

    /// <summary>The real code that the cluster is for, if it is.</summary>
    public RealClass? RealCode { get; init; }

    // A silo's port is part of its identity, so it must be known beforehand.
    public static int FreePort()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        var address = (IPEndPoint)probe.LocalEndpoint;

        // The side that closes a connection first stays in TIME_WAIT for a minute. Linux meanwhile gives that port to nobody who asks for any
        // free one, and still to one who names it.
        if (OperatingSystem.IsLinux())
        {
            using var client = new TcpClient(AddressFamily.InterNetwork);
            client.Connect(address);
            probe.AcceptSocket().Dispose();
        }

        return address.Port;
    }

    public void Apply(ISiloBuilder silo, IReadOnlyList<IProtocolDefinition> protocols)
    {
        silo.LeaveOutOtherRealCode(RealCode);
        silo.AddDefinitions(protocols, Redis is null ? null : RedisLink.Storage);
        silo.Configure<ClusterOptions>(options => options.ClusterId = options.ServiceId = Cluster);
        silo.Configure<SiloOptions>(options => options.SiloName = Name);
        silo.Configure<EndpointOptions>(options =>
        {
            options.AdvertisedIPAddress = Advertise;
            options.SiloPort = Port;
            options.GatewayPort = GatewayPort;
            options.SiloListeningEndpoint = new(Listen, Port);
            options.GatewayListeningEndpoint = GatewayPort == 0 ? null : new(Listen, GatewayPort);
        });

        // A series makes new grains without end, and by default each silo would remember where the last million of them were.
        silo.Configure<GrainDirectoryOptions>(options =>
        {
            options.CacheSize = RememberedGrains;
            options.MaximumCacheTTL = GrainMemory;
        });
        if (Tls is not null)
            silo.UseTls(Tls.Configure);
        if (Redis is not null)
            Redis.Serve(silo);
        else
            silo.UseDevelopmentClustering(new IPEndPoint(IPAddress.Loopback, Primary ?? Port));
        if (!CanDieAlone)
            return;

        // The defaults take 12 s to notice a killed silo, and over a minute to notice a paused one.
        silo.Configure<ClusterMembershipOptions>(options =>
        {
            if (Redis is not null)
                options.IAmAliveTablePublishTimeout = Heartbeat;
            options.ProbeTimeout = options.MaxProbeTimeout = TimeSpan.FromSeconds(1);
            options.NumMissedProbesLimit = 3;
            options.NumVotesForDeathDeclaration = 2;
            options.TableRefreshTimeout = TimeSpan.FromSeconds(2);
        });
        if (Redis is not null)
            return;

        // With the default directory, one silo's death also replaces activations on the survivors, and a register's value with them.
#pragma warning disable ORLEANSEXP003
        silo.AddDistributedGrainDirectory().Configure<GrainDirectoryOptions>(options => options.RangeLeaseDuration = TimeSpan.Zero);
#pragma warning restore ORLEANSEXP003
        if (RealCode is not null)
            silo.SuitRealCode(RealCode, Name);
    }
}

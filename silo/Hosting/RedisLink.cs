using System.Diagnostics;
using Microsoft.Extensions.Hosting;
using StackExchange.Redis;

namespace Doorway.Silo;

/// <summary>
/// The Redis that holds a cluster's membership, grain directory and durable registers, and a watch on whether it is still there.
/// </summary>
internal sealed class RedisLink : IDisposable
{
    /// <summary>The name of the storage provider for durable registers.</summary>
    public const string Storage = "registers";

    /// <summary>Five seconds' worth. They are counted, and not timed, as a pause of this process says nothing about Redis.</summary>
    private const int MostMissedPings = 25;

    private const int MostRefusedProbes = 5;

    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(200);

    private static readonly TimeSpan ProbePeriod = TimeSpan.FromSeconds(1);

    private readonly string cluster;
    private readonly ConnectionMultiplexer connection;
    private readonly RedisAddress address;
    private readonly Timer pings;
    private Timer? probes;
    private int missedPings;
    private int refusedProbes;

    private RedisLink(string text, string cluster, RedisAddress address, ConnectionMultiplexer connection)
    {
        Text = text;
        this.cluster = cluster;
        this.address = address;
        this.connection = connection;
        pings = new(_ => Ping().Ignore(), null, Period, Period);
    }

    /// <summary>The connection string, which may hold a password.</summary>
    public string Text { get; }

    public ILedgerArchive Archive => field ??= new RedisArchive(connection.GetDatabase(), cluster, TimeProvider.System);

    /// <summary>False at once when the connection breaks, though it is often mended within a second.</summary>
    public bool IsUp => connection.IsConnected && missedPings <= MostMissedPings;

    /// <summary>Set once Redis has been out of reach for some time, or has for as long refused writes from everybody.</summary>
    public string? Trouble =>
        missedPings > MostMissedPings ? Silence
        : refusedProbes > MostRefusedProbes ? Refusal
        : null;

    public string Silence => $"Redis at {address} stopped answering";

    /// <summary>Set while Redis answers, but refuses what a silo needs. It is kept up to date after <see cref="WatchService"/>.</summary>
    public string? Refusal { get; private set; }

    /// <exception cref="BadInputException">The text is no connection string, or nothing answers there.</exception>
    public static async Task<RedisLink> Connect(
        string text,
        string cluster,
        TimeSpan patience = default,
        CancellationToken interrupt = default
    )
    {
        var address = RedisAddress.Parse(text);

        // By default the pauses grow, and a cluster would lie idle long after its Redis is back.
        address.Options.ReconnectRetryPolicy = new LinearRetry(500);
        for (var start = Stopwatch.GetTimestamp(); ; await Task.Delay(Period, interrupt))
        {
            using var log = new StringWriter();
            try
            {
                return new(text, cluster, address, await ConnectionMultiplexer.ConnectAsync(address.Options, log).WaitAsync(interrupt));
            }
            catch (RedisException thrown)
            {
                if (Stopwatch.GetElapsedTime(start) >= patience)
                    throw new BadInputException($"cannot connect to Redis at {address}: {Cause(address, $"{thrown}{log}")}");
            }
        }
    }

    /// <exception cref="BadInputException">Redis refuses something that a silo needs.</exception>
    public async Task RequireService()
    {
        await Probe();
        if (Refusal is { } refusal)
            throw new BadInputException(refusal);
    }

    public void WatchService() => probes = new(_ => Probe().Ignore(), null, ProbePeriod, ProbePeriod);

    /// <summary>What Redis has to do with a cluster's failure to start, if anything.</summary>
    public async Task<string?> Explain(Exception thrown)
    {
        await Probe();
        return Refusal
            ?? (
                RedisProbe.WordsOf(thrown) is { } words ? Refusing(RedisRefusal.Of(words, cluster).Words)
                : thrown is RedisException or RedisTimeoutException ? Silence
                : null
            );
    }

    public void Serve(ISiloBuilder silo)
    {
        silo.UseRedisClustering(redis => redis.ConfigurationOptions = Reconnecting());
        silo.UseRedisGrainDirectoryAsDefault(redis =>
        {
            redis.ConfigurationOptions = Reconnecting();
            redis.EntryExpiry = RunOptions.GrainLifetime;
        });
        silo.AddRedisGrainStorage(Storage, redis =>
        {
            redis.ConfigurationOptions = Reconnecting();
            redis.GrainStorageSerializer = new PlainJson();
            redis.DeleteStateOnClear = true;
            redis.EntryExpiry = RunOptions.GrainLifetime;
        });
    }

    public void Serve(IClientBuilder client) => client.UseRedisClustering(redis => redis.ConfigurationOptions = Reconnecting());

    /// <summary>Deletes all that a cluster of the tool's own has left behind. Its id is random, and begins each of its keys.</summary>
    public async Task Forget()
    {
        foreach (var server in connection.GetServers())
        await foreach (var key in server.KeysAsync(pattern: $"{cluster}/*"))
            await connection.GetDatabase().KeyDeleteAsync(key);
    }

    public void Dispose()
    {
        pings.Dispose();
        probes?.Dispose();
        connection.Dispose();
    }

    private static string Cause(RedisAddress address, string log) =>
        Array.Exists(["NOAUTH", "WRONGPASS"], log.Contains) ? "it wants another password; add ,password=..."
        : log.Contains("remote certificate", StringComparison.Ordinal)
            ? "its certificate is not trusted, or is for another name; give its authority's PEM file in SSL_CERT_FILE"
        : address.Options.Ssl ? "is it running, with TLS on that port and with tls-auth-clients no?"
        : "is it running? If it wants TLS, write rediss://";

    private ConfigurationOptions Reconnecting()
    {
        var copy = address.Options.Clone();
        copy.AbortOnConnectFail = false;
        return copy;
    }

    private string Refusing(string why) => $"Redis at {address} refuses: {why}";

    private async Task Probe()
    {
        try
        {
            var refusal = await RedisProbe.Refusal(connection, cluster);
            Refusal = refusal is null ? null : Refusing(refusal.Words);
            refusedProbes = refusal is { IsOfAllUsers: true } ? refusedProbes + 1 : 0;
        }
        catch (Exception thrown) when (thrown is RedisException or RedisTimeoutException)
        {
            // Silence is no refusal, and is for the pings to find.
        }
    }

    private async Task Ping()
    {
        Interlocked.Increment(ref missedPings);
        await connection.GetDatabase().PingAsync();
        missedPings = 0;
    }
}

using System.Diagnostics;
using Microsoft.Extensions.Hosting;
using StackExchange.Redis;

namespace Doorway.Silo;

/// <summary>
/// The Redis that holds a cluster's membership, grain directory and durable registers, and a watch on whether it is still there.
/// </summary>
internal sealed class RedisLink : IDisposable
{
    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan Silence = TimeSpan.FromSeconds(5);

    private readonly ConnectionMultiplexer connection;
    private readonly ConfigurationOptions options;
    private readonly Timer pings;
    private long lastAnswer = Stopwatch.GetTimestamp();

    private RedisLink(string text, ConfigurationOptions options, ConnectionMultiplexer connection)
    {
        (Text, this.options, this.connection) = (text, options, connection);
        pings = new(_ => Ping().Ignore(), null, Period, Period);
    }

    /// <summary>The connection string, which may hold a password.</summary>
    public string Text { get; }

    /// <summary>Set while Redis is out of reach.</summary>
    public string? Trouble =>
        connection.IsConnected && Stopwatch.GetElapsedTime(lastAnswer) < Silence ? null : $"Redis at {Where(options)} stopped answering";

    /// <exception cref="BadInputException">The text is no connection string, or nothing answers there.</exception>
    public static async Task<RedisLink> Connect(string text, TimeSpan patience = default)
    {
        var options = Parse(text);
        for (var start = Stopwatch.GetTimestamp(); ; await Task.Delay(Period))
        {
            try
            {
                return new(text, options, await ConnectionMultiplexer.ConnectAsync(options));
            }
            catch (RedisException thrown)
            {
                if (Stopwatch.GetElapsedTime(start) < patience)
                    continue;
                var cause = thrown.ToString().Contains("AUTH", StringComparison.Ordinal)
                    ? "it wants another password; add ,password=..."
                    : "is it running?";
                throw new BadInputException($"cannot connect to Redis at {Where(options)}: {cause}", thrown);
            }
        }
    }

    public void Serve(ISiloBuilder silo)
    {
        silo.UseRedisClustering(redis => redis.ConfigurationOptions = Reconnecting());
        silo.UseRedisGrainDirectoryAsDefault(redis =>
            (redis.ConfigurationOptions, redis.EntryExpiry) = (Reconnecting(), RunPlan.GrainLifetime)
        );
        silo.AddRedisGrainStorage(RegisterGrain.Storage, redis =>
        {
            redis.ConfigurationOptions = Reconnecting();
            redis.GrainStorageSerializer = new PlainJson();
            redis.DeleteStateOnClear = true;
            redis.EntryExpiry = RunPlan.GrainLifetime;
        });
    }

    public void Serve(IClientBuilder client) => client.UseRedisClustering(redis => redis.ConfigurationOptions = Reconnecting());

    /// <summary>Deletes all that a cluster of the tool's own has left behind. Its id is random, and begins each of its keys.</summary>
    public async Task Forget(string cluster)
    {
        foreach (var server in connection.GetServers())
        await foreach (var key in server.KeysAsync(pattern: $"{cluster}/*"))
            await connection.GetDatabase().KeyDeleteAsync(key);
    }

    public void Dispose()
    {
        pings.Dispose();
        connection.Dispose();
    }

    private static ConfigurationOptions Parse(string text)
    {
        try
        {
            // The client library does not read the URL form that hosting services hand out.
            if (Uri.TryCreate(text, UriKind.Absolute, out var url) && url.Scheme is "redis" or "rediss")
            {
                var account = Array.ConvertAll(url.UserInfo.Split(':', 2), Uri.UnescapeDataString);
                return new()
                {
                    EndPoints = { { url.DnsSafeHost, url.Port > 0 ? url.Port : 6379 } },
                    Ssl = url.Scheme == "rediss",
                    User = account is [not "", _] ? account[0] : null,
                    Password = account[^1] == "" ? null : account[^1],
                    DefaultDatabase = int.TryParse(url.AbsolutePath.Trim('/'), out var database) ? database : null,
                };
            }

            var options = ConfigurationOptions.Parse(text);
            options.AbortOnConnectFail = true;
            return options.EndPoints.Count > 0 ? options : throw new ArgumentException("it names no host");
        }
        catch (ArgumentException thrown)
        {
            throw new BadInputException($"--redis is no connection string ({thrown.Message}); write it like localhost:6379", thrown);
        }
    }

    private static string Where(ConfigurationOptions options) => string.Join(", ", options.EndPoints.Select(EndPointCollection.ToString));

    private ConfigurationOptions Reconnecting()
    {
        var copy = options.Clone();
        copy.AbortOnConnectFail = false;
        return copy;
    }

    private async Task Ping()
    {
        await connection.GetDatabase().PingAsync();
        lastAnswer = Stopwatch.GetTimestamp();
    }
}

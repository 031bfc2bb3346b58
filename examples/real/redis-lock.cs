#:package DistributedLock.Redis@1.1.1

using Medallion.Threading.Redis;
using StackExchange.Redis;

/// <summary>A lease on one Redis. The library renews it in the background, so it runs out only if the holder or its link stands still.</summary>
[Protocol("redis-lock")]
public sealed class RedisLock : RealLock
{
    private readonly Service redis;
    private readonly int expiry;
    private RedisDistributedLock theLock = null!;

    public RedisLock(RealSetup setup)
        : base(setup)
    {
        redis = setup.Service("redis", "127.0.0.1:6379");
        expiry = setup.Parameter("expiry", 500, 100, 600_000, "after how many milliseconds a lease runs out");
        setup.Fault("flush", Flush);
    }

    protected override async Task Connect()
    {
        var connection = await ConnectionMultiplexer.ConnectAsync(redis.ConnectionString);
        theLock = new(Setup.Key, connection.GetDatabase(), options => options.Expiry(TimeSpan.FromMilliseconds(expiry)));
    }

    protected override async Task<Grant> Acquire(CancellationToken stop) => new(await theLock.AcquireAsync(null, stop));

    /// <summary>Deletes every key of the server, as a restart without persistence would.</summary>
    private async Task Flush()
    {
        await using var connection = await ConnectionMultiplexer.ConnectAsync($"{redis.ConnectionString},allowAdmin=true");
        await connection.GetServers()[0].FlushAllDatabasesAsync();
    }
}

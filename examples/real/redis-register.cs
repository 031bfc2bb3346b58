#:package StackExchange.Redis@2.12.14

using StackExchange.Redis;

/// <summary>One key of one Redis, with compare-and-set by a script.</summary>
[Protocol("redis-register")]
public sealed class RedisRegister : RealRegister
{
    private readonly Service redis;
    private IDatabase database = null!;

    public RedisRegister(RealSetup setup)
        : base(setup)
    {
        redis = setup.Service("redis", "127.0.0.1:6379");
        setup.Fault("evict", async () =>
        {
            await using var connection = await ConnectionMultiplexer.ConnectAsync(redis.ConnectionString);
            for (var k = 0; k < 20; k++)
            {
                await connection.GetDatabase().KeyDeleteAsync(Setup.Key);
                await Task.Delay(10);
            }
        });
    }

    protected override async Task Connect() => database = (await ConnectionMultiplexer.ConnectAsync(redis.ConnectionString)).GetDatabase();

    protected override async Task<long?> Read(CancellationToken stop) => (long?)await database.StringGetAsync(Setup.Key);

    protected override Task Write(long value, CancellationToken stop) => database.StringSetAsync(Setup.Key, value);

    protected override async Task<bool> CompareAndSet(long expected, long value, CancellationToken stop)
    {
        const string Script = "return redis.call('get', KEYS[1]) == ARGV[1] and redis.call('set', KEYS[1], ARGV[2]) and 1 or 0";
        return (int)await database.ScriptEvaluateAsync(Script, [Setup.Key], [expected, value]) == 1;
    }
}

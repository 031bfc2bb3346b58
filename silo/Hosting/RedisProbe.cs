using StackExchange.Redis;

namespace Doorway.Silo;

/// <summary>
/// Tries what a silo asks of Redis, on keys like the cluster's own, and leaves nothing there. Orleans meets a refusal with a stack trace,
/// or tries again for ever without a word.
/// </summary>
internal static class RedisProbe
{
    /// <summary>
    /// Redis lets only a script's first write fail for lack of memory, so that one must add something. It expires, and the script adds
    /// nothing more until it knows that it may delete.
    /// </summary>
    private const string Script = """
        local members, directory, state = KEYS[1], KEYS[2], KEYS[3]
        redis.call('SET', directory, '1', 'EX', 1)
        redis.call('DEL', members, directory, state)
        local tried, refusal = pcall(function()
          redis.call('HSETNX', members, 'probe', '1')
          redis.call('HSET', members, 'probe', '1')
          redis.call('HEXISTS', members, 'probe')
          redis.call('HGET', members, 'probe')
          redis.call('HGETALL', members)
          redis.call('SET', directory, '1')
          redis.call('GET', directory)
          redis.call('EXPIRE', directory, 60)
          redis.call('HMSET', state, 'probe', '1')
        end)
        redis.call('DEL', members, directory, state)
        if tried then return false end
        return type(refusal) == 'table' and refusal.err or tostring(refusal)
        """;

    private static readonly string[] Tables = ["members", "directory", "state"];

    /// <summary>Null if Redis refuses nothing.</summary>
    /// <exception cref="RedisException">It gives no answer.</exception>
    public static async Task<RedisRefusal?> Refusal(ConnectionMultiplexer connection, string cluster)
    {
        // The braces keep the keys in one slot of a Redis Cluster.
        RedisKey[] keys = [.. Tables.Select(table => $"{cluster}/{table}/{{probe}}")];
        try
        {
            if (
                connection.GetServers().Where(server => server.IsConnected).ToList() is [_, ..] servers
                && servers.TrueForAll(server => server.IsReplica)
            )
                return RedisRefusal.Of("READONLY it is a replica", cluster);

            // The client library loads a script, and then calls it by its hash, as it does for Orleans.
            var answer = await connection.GetDatabase().ScriptEvaluateAsync(Script, keys);
            return answer.IsNull ? null : RedisRefusal.Of($"{answer}", cluster);
        }
        catch (Exception thrown) when (WordsOf(thrown) is { } words)
        {
            return RedisRefusal.Of(words, cluster);
        }
    }

    /// <summary>What Redis has said, if a refusal of its is behind a failure.</summary>
    public static string? WordsOf(Exception? thrown) =>
        thrown switch
        {
            null => null,
            RedisServerException or RedisCommandException => thrown.Message,
            RedisConnectionException { FailureType: ConnectionFailureType.ProtocolFailure } => thrown.Message,
            _ => WordsOf(thrown.InnerException),
        };
}

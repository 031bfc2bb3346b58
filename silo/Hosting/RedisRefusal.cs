namespace Doorway.Silo;

/// <summary>An error that Redis has answered with.</summary>
/// <param name="Words">Its reason, with the remedy.</param>
/// <param name="IsOfAllUsers">Whether the server's state is the cause, and not this user's rights, so that silos are refused too.</param>
internal sealed record RedisRefusal(string Words, bool IsOfAllUsers)
{
    /// <summary>An error of Redis begins with its code.</summary>
    public static RedisRefusal Of(string error, string cluster)
    {
        var forServer = error.Split(' ')[0] switch
        {
            "OOM" => "raise its maxmemory",
            "READONLY" => "name its primary",
            "MISCONF" => "mend its persistence",
            _ => null,
        };
        var remedy = forServer ?? $"it must let this user run scripts, and read and write the keys {cluster}/*, in a database that exists";
        return new($"{error.ReplaceLineEndings(" ").Split(" script: ")[0].TrimEnd('.', ' ')}; {remedy}", forServer is not null);
    }
}

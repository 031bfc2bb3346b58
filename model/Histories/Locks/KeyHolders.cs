namespace Doorway.Model;

/// <summary>Who holds one lock, or has held it last, in words for a page.</summary>
internal sealed record KeyHolders(string Key, string[] Holders, long Holds)
{
    /// <summary>Null where waits are heard of only once they have ended.</summary>
    public string[]? Waiting { get; init; }

    /// <summary>How often it has been seen to break a property, if that is counted by key.</summary>
    public long? Conflicts { get; init; }
}

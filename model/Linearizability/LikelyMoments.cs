namespace Doorway.Model;

/// <summary>How a pending call has touched shared memory. An update is a read-modify-write that changed something.</summary>
internal enum AccessHint
{
    Read,
    Write,
    Update,
}

/// <summary>At which of its accesses a call that writes is supposed to take effect. An update counts as a write too.</summary>
internal enum MomentGuess
{
    LastWrite,
    LastUpdate,
    FirstUpdate,
    FirstWrite,
}

/// <summary>The times at which one call is likely to have taken effect. Times begin at 1, so 0 stands for none.</summary>
internal struct LikelyMoments
{
    private long lastAccess;
    private long firstWrite;
    private long lastWrite;
    private long firstUpdate;
    private long lastUpdate;

    public readonly bool HasWritten => lastWrite != 0;

    public readonly long By(MomentGuess guess) =>
        guess switch
        {
            _ when !HasWritten => lastAccess,
            MomentGuess.LastUpdate when lastUpdate != 0 => lastUpdate,
            MomentGuess.FirstUpdate when firstUpdate != 0 => firstUpdate,
            MomentGuess.FirstWrite => firstWrite,
            _ => lastWrite,
        };

    public void Access(AccessHint access, long time)
    {
        lastAccess = time;
        if (access == AccessHint.Read)
            return;
        lastWrite = time;
        firstWrite = firstWrite == 0 ? time : firstWrite;
        if (access == AccessHint.Update)
        {
            lastUpdate = time;
            firstUpdate = firstUpdate == 0 ? time : firstUpdate;
        }
    }

    /// <summary>A call without hints is supposed to take effect as it returns.</summary>
    public void Return(long time) => lastAccess = lastAccess == 0 ? time : lastAccess;
}

namespace Doorway.Grains;

/// <summary>One register. A write that is not atomic takes two messages, so their delay holds its window open.</summary>
internal interface IRegisterGrain : IGrainWithStringKey
{
    /// <summary>An access takes effect once, however often it is sent.</summary>
    ValueTask<AccessReply> Serve(AccessRequest request);

    /// <summary>The first call to a fixed register. An activation that never gets it knows that it replaces one that was lost.</summary>
    Task Prepare();

    /// <summary>Refuses all further accesses of a process in this life. Gives the stored value, as unexpected if a write of it is open.</summary>
    Task<AccessReply> Ban(int process, int life);

    /// <summary>Bans a crashed process, and ends its block's hold: with the write if that is of the <paramref name="last"/> block, else without.</summary>
    Task<AccessReply> Evict(int process, int life, LastBlock last);

    /// <summary>Ends a crashed process's open write, and stores <paramref name="value"/> if there is one.</summary>
    Task<AccessReply> Reset(int process, long? value, long clock);

    Task Free();
}

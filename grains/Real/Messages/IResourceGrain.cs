using Orleans.Concurrency;

namespace Doorway.Grains;

/// <summary>What the holders of a real lock touch, and where every call is announced. The order of arrival there is the run's history.</summary>
internal interface IResourceGrain : IGrainWithStringKey
{
    Task<Bidding> Tell(Notice notice);

    Task Prepare(RealPlan plan);

    /// <summary>Lets the processes go, and starts the run's clock.</summary>
    Task Begin();

    /// <summary>The log from some place on. All before that is forgotten.</summary>
    Task<LogPage> Read(long from);

    Task Arm(Ambush ambush);

    /// <summary>Takes an ambush away, and lets go whomever it keeps.</summary>
    Task Disarm(int ambush);

    /// <summary>From now on only this life of the process is heard.</summary>
    Task Renew(int process, int life);

    /// <summary>No further call begins.</summary>
    Task Close();

    /// <summary>For telemetry.</summary>
    Task Note(Incident incident);

    /// <summary>The report, if there is one, is for telemetry.</summary>
    Task Free(Report? report);
}

/// <summary>One life of a process that runs real code.</summary>
internal interface IRealProcessGrain : IGrainWithStringKey
{
    Task Start(RealPlan plan, int process, int life);

    /// <summary>Begins a fault. It gives the number of connections that a fault of a link strikes, or null if that link has never had one.</summary>
    Task<int?> Suffer(Affliction affliction);

    /// <summary>Cancels an acquire, and waits a while for a holder to release.</summary>
    [AlwaysInterleave]
    Task Stop(TimeSpan patience);
}

/// <summary>Sets the <see cref="WallClock"/> of the OS process that it is in.</summary>
internal interface IClockGrain : IGrainWithStringKey
{
    Task Shift(TimeSpan by);
}

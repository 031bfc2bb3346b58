namespace Doorway.Grains;

/// <summary>What the link of a medium has to work with, in one life of a process.</summary>
/// <param name="Layout">The run.</param>
/// <param name="Process">The process's code.</param>
/// <param name="Life">How often it has crashed before.</param>
/// <param name="BornAt">The stamp of its restart, or 0 in its first life.</param>
/// <param name="Silo">The id of the silo that it is on.</param>
/// <param name="Clock">Its stamps.</param>
/// <param name="Ticker">Its time.</param>
/// <param name="Faults">The injected faults that strike its messages.</param>
/// <param name="Outbox">Where its steps go.</param>
/// <param name="MustStop">Whether the run is over for it.</param>
internal sealed record ProcessParts(
    RunLayout Layout,
    Automaton Process,
    int Life,
    long BornAt,
    int Silo,
    HybridClock Clock,
    Ticker Ticker,
    MessageFaults Faults,
    Outbox Outbox,
    Func<bool> MustStop
);

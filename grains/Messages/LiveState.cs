namespace Doorway.Grains;

/// <summary>A running instance, as a page draws it. Faults can be aimed at the first <paramref name="Targets"/> of the silos.</summary>
[Immutable]
internal sealed record LiveState(
    double Elapsed,
    long Operations,
    long OverlappingReads,
    string[] Silos,
    int Targets,
    LiveProcess[] Processes,
    LiveRegister[] Registers,
    int MoreRegisters,
    LiveChange[] Timeline,
    LivePoint[] Series,
    Incident[] Incidents
)
{
    public const int MostIncidents = 200;

    /// <summary>Which instance it is of, if the run has several.</summary>
    public string? Title { get; init; }

    public long Steps { get; init; }

    /// <summary>With <see cref="TimelineTo"/>, makes the timeline a <see cref="LiveStretch"/>.</summary>
    public double TimelineFrom { get; init; }

    /// <summary>What has happened since has not been judged yet, as the monitor waits for some process to report.</summary>
    public double TimelineTo { get; init; }

    /// <summary>Once the run is over: the earlier parts of its timeline that lie around incidents.</summary>
    public LiveStretch[] Excerpts { get; init; } = [];

    /// <summary>The silos that have been killed, or that the cluster has given up.</summary>
    public string[] Down { get; init; } = [];

    /// <summary>How many messages faults have dropped, duplicated or cut off.</summary>
    public long DisturbedMessages { get; init; }

    /// <summary>What each process adds to its pause before a step.</summary>
    public double SlowdownMs { get; init; }

    /// <summary>For a real lock.</summary>
    public KeyHolders[]? Holders { get; init; }

    /// <summary>If this instance has failed, the processes that took part.</summary>
    public int[]? Culprits { get; init; }

    /// <summary>Once the run is over: the instance that has failed, if that is another. Its times are by its own clock.</summary>
    public LiveState? Failing { get; init; }

    /// <summary>Adds what only the run's client knows: the sums over all instances, and the faults that it has injected.</summary>
    public LiveState Beside(LedgerEntry run)
    {
        var killed = run.Injected.Where(fault => fault.Kind == InjectionKind.KillSilo.Name()).Select(fault => fault.Silo!);
        return this with
        {
            Operations = Math.Max(Operations, run.Operations),
            OverlappingReads = Math.Max(OverlappingReads, run.OverlappingReads),
            Steps = Math.Max(Steps, run.Steps),
            Incidents = [.. run.Injected.Concat(Incidents).OrderBy(each => each.Seconds).TakeLast(MostIncidents)],
            Down = [.. Down.Union(killed)],
        };
    }
}

internal sealed record LiveProcess(string Silo, string Section, long Operations)
{
    /// <summary>What the protocol calls it, which for most is its number.</summary>
    public string? Name { get; init; }

    /// <inheritdoc cref="LiveChange.Text"/>
    public string? Doing { get; init; }
}

internal sealed record LiveRegister(string Silo, string Name, string Value, int[] Writers);

/// <summary>
/// At time <paramref name="T"/>, process <paramref name="P"/> moved to section <paramref name="S"/>; for a call,
/// <paramref name="Op"/> names it.
/// </summary>
internal readonly record struct LiveChange(double T, int P, string S, string? Op)
{
    public const string Crashed = "crashed";

    /// <summary>In place of a section, where a protocol has neither a critical section nor calls.</summary>
    public const string Active = "active";

    /// <summary>The call with its argument, or the label.</summary>
    public string? Text { get; init; }

    /// <summary>What the call has returned that ends here; empty if it returns nothing.</summary>
    public string? Result { get; init; }
}

/// <summary>All the changes between two times. They follow one for each process, which says what it was doing before.</summary>
internal sealed record LiveStretch(double From, double To, LiveChange[] Changes);

internal sealed record LivePoint(double T, double Throughput, double? WaitingMs, double? Overtakes, double LagMs);

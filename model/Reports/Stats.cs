using System.Text.Json.Serialization;

namespace Doorway.Model;

/// <summary>What an engine counted and timed. What does not apply to the engine is null.</summary>
public sealed record Stats
{
    /// <summary>Critical sections, or completed calls.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public long? Operations { get; init; }

    /// <summary>Reads, writes and updates.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public long? Accesses { get; init; }

    /// <summary>Reads of a register while a write to it was open or, under a weak memory, in the buffer of another process.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public long? OverlappingReads { get; init; }

    /// <summary>The states of the largest search.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public long? States { get; init; }

    /// <summary>The time taken, without starting a cluster.</summary>
    public double Seconds { get; init; }

    /// <summary>Steps. A write to a register that is not atomic takes more than one.</summary>
    public long? Steps { get; init; }

    /// <summary>How many schedules were simulated.</summary>
    public long? Schedules { get; init; }

    /// <summary>How many sets of fences were checked.</summary>
    public int? Checks { get; init; }

    /// <summary>Operations, by process.</summary>
    public IReadOnlyList<long>? OperationsByProcess { get; init; }

    /// <summary>The most often that one process entered ahead of another during one wait of that other.</summary>
    public long? WorstOvertaking { get; init; }

    /// <summary>How many process faults began.</summary>
    public long? Faults { get; init; }

    /// <summary>After a transient fault: the system steps after which nothing was violated.</summary>
    public long? SystemStepsToRecovery { get; init; }

    /// <summary>Accesses that a register on another silo served.</summary>
    public long? CrossSiloAccesses { get; init; }

    /// <summary>Of a run: operations a second.</summary>
    public double? Throughput { get; init; }

    /// <summary>Of a run: Jain's index of the operations by process. It is 1 if all have as many, and 1/n if one of n has them all.</summary>
    public double? FairnessIndex { get; init; }

    /// <summary>The messages that processes sent each other and, in a run, their requests to registers and all that was sent again. A request and its reply count as one.</summary>
    public long? Messages { get; init; }

    /// <summary>Those of them that went to another silo.</summary>
    public long? CrossSiloMessages { get; init; }

    /// <summary>Of a sample with a network, timers or <c>--crashes</c>: what those did.</summary>
    public Traffic? Traffic { get; init; }

    /// <summary>How many executions stopped making progress after a fault that the scenario allows. Only liveness is broken by that.</summary>
    public long? StallsAfterFaults { get; init; }

    /// <summary>The waits that a crash or the end of the run cut short. <see cref="WaitingMs"/> has them, as long as they had become.</summary>
    public long? UnendedWaits { get; init; }

    /// <summary>The longest time without a completed operation, be it before the first, between two, or after the last.</summary>
    public double? LongestPauseSeconds { get; init; }

    /// <summary>How many copies of the protocol ran.</summary>
    public int? Instances { get; init; }

    /// <summary>Register messages that injected faults dropped or doubled.</summary>
    public long? DisturbedMessages { get; init; }

    /// <summary>From the start of a doorway to the critical section, or from a call to its return.</summary>
    public Percentiles? WaitingMs { get; init; }

    /// <summary>How long after a step the monitor had judged it.</summary>
    public Percentiles? MonitorLagMs { get; init; }

    /// <summary>Of a history or of spans: how many keys were judged.</summary>
    public long? Keys { get; init; }

    /// <summary>Of a history: the calls whose outcome is unknown.</summary>
    public long? UnknownOutcomes { get; init; }

    /// <summary>Of a history: the calls that failed.</summary>
    public long? FailedCalls { get; init; }

    /// <summary>Of a real lock: the entries beside a holder who should have kept them out.</summary>
    public long? Intrusions { get; init; }

    /// <summary>Where it has tokens: those of them that a resource which refuses old tokens would have made harmless.</summary>
    public long? FencedIntrusions { get; init; }

    /// <summary>Where it can say that a hold is lost: how often it did so before any rival had come in.</summary>
    public long? LossesToldInTime { get; init; }

    /// <summary>And how often a rival came in before it had.</summary>
    public long? LossesToldTooLate { get; init; }

    /// <summary>All the spans that came, of any name.</summary>
    public long? Spans { get; init; }

    /// <summary>The spans of a lock that began before the window, so that some of their rivals may have been forgotten.</summary>
    public long? LateSpans { get; init; }

    /// <summary>The spans of a lock that had come before.</summary>
    public long? RepeatedSpans { get; init; }

    /// <summary>The spans that were not judged, as they were malformed or beyond a limit.</summary>
    public long? RefusedSpans { get; init; }
}

/// <summary>A distribution in brief.</summary>
/// <param name="P50">The median.</param>
/// <param name="P90">The 90th percentile.</param>
/// <param name="P99">The 99th percentile.</param>
/// <param name="Max">The largest value.</param>
public sealed record Percentiles(double P50, double P90, double P99, double Max);

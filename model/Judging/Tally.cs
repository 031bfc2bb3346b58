namespace Doorway.Model;

/// <summary>What was counted in one execution, or in several.</summary>
internal sealed class Tally(int processes)
{
    public long[] OperationsByProcess { get; } = new long[processes];

    public long Operations { get; private set; }

    public long Steps { get; set; }

    public long Accesses { get; set; }

    public long OverlappingReads { get; set; }

    public long Crossings { get; set; }

    public long Faults { get; set; }

    public Traffic Traffic { get; set; }

    public long StallsAfterFaults { get; set; }

    /// <summary>Operations or, where the protocol has none, steps with an effect.</summary>
    public long Progress { get; set; }

    public Evidence Evidence { get; init; } = new(processes);

    public long? WorstOvertaking { get; set; }

    public long? Recovery { get; set; }

    /// <summary>The counts that a report gives.</summary>
    public static Tally Of(Stats stats, int processes, Evidence? evidence)
    {
        var tally = new Tally(processes)
        {
            Evidence = evidence ?? new(processes),
            Operations = stats.Operations ?? 0,
            Steps = stats.Steps ?? 0,
            Accesses = stats.Accesses ?? 0,
            OverlappingReads = stats.OverlappingReads ?? 0,
            Crossings = stats.CrossSiloAccesses ?? 0,
            Faults = stats.Faults ?? 0,
            Traffic = stats.Traffic ?? default,
            StallsAfterFaults = stats.StallsAfterFaults ?? 0,
            WorstOvertaking = stats.WorstOvertaking,
            Recovery = stats.SystemStepsToRecovery,
        };
        stats.OperationsByProcess?.ToArray().CopyTo(tally.OperationsByProcess, 0);
        return tally;
    }

    public Stats ToStats(Declaration declaration, double seconds) =>
        new()
        {
            Operations = Operations,
            Accesses = Accesses,
            OverlappingReads = OverlappingReads,
            Seconds = Math.Round(seconds, 3),
            Steps = Steps,
            OperationsByProcess = OperationsByProcess,
            WorstOvertaking = WorstOvertaking,
            Faults = declaration.Fault is Fault.None or Fault.Transient ? null : Faults,
            SystemStepsToRecovery = Recovery,
            Messages = declaration.Surroundings is { HasNetwork: true } ? Traffic.Sent : null,
            Traffic = declaration.Surroundings is null ? null : Traffic,
            StallsAfterFaults = StallsAfterFaults > 0 ? StallsAfterFaults : null,
        };

    public void Complete(int process)
    {
        Operations = Operations + 1;
        Progress = Progress + 1;
        OperationsByProcess[process]++;
    }

    public void Add(Tally other)
    {
        for (var p = 0; p < processes; p++)
            OperationsByProcess[p] += other.OperationsByProcess[p];
        Operations += other.Operations;
        Steps += other.Steps;
        Accesses += other.Accesses;
        OverlappingReads += other.OverlappingReads;
        Crossings += other.Crossings;
        Faults += other.Faults;
        Traffic = Traffic.Plus(other.Traffic);
        StallsAfterFaults += other.StallsAfterFaults;
        Evidence.Add(other.Evidence);
        WorstOvertaking = other.WorstOvertaking is { } worst ? Math.Max(worst, WorstOvertaking ?? 0) : WorstOvertaking;
        Recovery = other.Recovery is { } recovery ? Math.Max(recovery, Recovery ?? 0) : Recovery;
    }
}

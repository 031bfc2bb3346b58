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

    public long? WorstOvertaking { get; set; }

    public long? Recovery { get; set; }

    public void Complete(int process)
    {
        Operations++;
        OperationsByProcess[process]++;
    }

    public void Add(Tally other)
    {
        for (var p = 0; p < processes; p++) OperationsByProcess[p] += other.OperationsByProcess[p];
        Operations += other.Operations;
        Steps += other.Steps;
        Accesses += other.Accesses;
        OverlappingReads += other.OverlappingReads;
        Crossings += other.Crossings;
        Faults += other.Faults;
        WorstOvertaking = other.WorstOvertaking is { } worst ? Math.Max(worst, WorstOvertaking ?? 0) : WorstOvertaking;
        Recovery = other.Recovery is { } recovery ? Math.Max(recovery, Recovery ?? 0) : Recovery;
    }
}

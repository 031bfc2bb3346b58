namespace Doorway.Silo;

internal sealed record LiveState(
    double Elapsed,
    long Operations,
    long OverlappingReads,
    string[] Silos,
    LiveProcess[] Processes,
    LiveRegister[] Registers,
    int MoreRegisters,
    LiveChange[] Timeline,
    LivePoint[] Series,
    Incident[] Incidents
);

internal sealed record LiveProcess(string Silo, string Section, long Operations);

internal sealed record LiveRegister(string Silo, string Name, string Value, int[] Writers);

/// <summary>
/// At time <paramref name="T"/>, process <paramref name="P"/> moved to section <paramref name="S"/>; for a call,
/// <paramref name="Op"/> names it.
/// </summary>
internal readonly record struct LiveChange(double T, int P, string S, string? Op);

internal sealed record LivePoint(double T, double Throughput, double? WaitingMs, double? Overtakes, double LagMs);

namespace Doorway.Model;

/// <summary>The verdicts that sampled executions justify: those of a run, a simulation or a replay.</summary>
internal static class Sample
{
    /// <summary>With a <paramref name="doubt"/>, nothing holds: the executions were cut short or cannot be trusted.</summary>
    public static Report Conclude(
        Instance instance,
        string engine,
        Tally tally,
        IReadOnlyList<Finding> findings,
        string? doubt,
        double seconds
    )
    {
        var violation = findings.FirstOrDefault(finding => !finding.IsLimit);
        doubt =
            violation is not null ? $"stopped early, at the violation of {violation.Property}"
            : findings.Count > 0 ? findings[0].Message
            : doubt ?? (tally.Operations == 0 ? "no operation completed" : null);
        var properties = instance.Properties.ToDictionary(property => property, VerdictOn);
        var stats = new Stats
        {
            Operations = tally.Operations,
            Accesses = tally.Accesses,
            OverlappingReads = tally.OverlappingReads,
            Seconds = Math.Round(seconds, 3),
            Steps = tally.Steps,
            OperationsByProcess = tally.OperationsByProcess,
            WorstOvertaking = tally.WorstOvertaking,
            Faults = instance.Fault is Fault.None or Fault.Transient ? null : tally.Faults,
            SystemStepsToRecovery = tally.Recovery,
        };
        return Report.Of(instance, engine, properties, stats, doubt);

        PropertyVerdict VerdictOn(string property)
        {
            if (findings.FirstOrDefault(finding => finding.Property == property && !finding.IsLimit) is { } found)
                return new(Verdict.Violated, found.Message);
            if (Property.IsLiveness(property))
                return new(Verdict.NotJudged, "no deadlock was proved; only check can show that this holds");
            if (doubt is not null)
                return new(Verdict.Inconclusive, doubt);
            return tally.DoorwayWaited && Property.NeedsDoorway(property)
                ? Property.DoorwayWaits
                : new(Verdict.Holds, Reach(instance, tally));
        }
    }

    private static string Reach(Instance instance, Tally tally)
    {
        var operations = instance.IsLock ? Names.Count(tally.Operations, "entry", "entries") : Names.Count(tally.Operations, "call");
        var recovery = tally.Recovery is { } steps ? $", once {Names.Count(steps, "system step")} had passed" : "";
        var overlaps = instance.Slots.TrueForAll(slot => slot.Rules.Kind == RegisterKind.Atomic)
            ? ""
            : $"; {Names.Count(tally.OverlappingReads, "read")} overlapped a write";
        return $"no violation in {operations}{recovery}{overlaps}";
    }
}

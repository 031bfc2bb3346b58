namespace Doorway.Model;

/// <summary>The verdicts that sampled executions justify: those of a run, a simulation or a replay.</summary>
internal static class SampleVerdicts
{
    public const string StoppedAtError = "stopped early, at an error in the protocol";

    /// <summary>
    /// With a <paramref name="doubt"/>, nothing holds that needs every execution: they were cut short or cannot be trusted.
    /// <paramref name="tell"/> gives the steps to a finding.
    /// </summary>
    public static Report Conclude(
        Declaration declaration,
        string engine,
        Tally tally,
        IReadOnlyList<Finding> findings,
        string? doubt,
        double seconds,
        Func<Finding, Violation>? tell = null,
        IReadOnlyList<Witness>? witnesses = null
    )
    {
        var violation = findings.FirstOrDefault(finding => finding.IsViolation);
        var error = violation is null ? findings.FirstOrDefault(finding => finding.Kind == FindingKind.Error) : null;
        doubt =
            violation is not null ? $"stopped early, at the violation of {violation.Property}"
            : error is not null ? StoppedAtError
            : findings.Count > 0 ? findings[0].Message
            : doubt;
        var rule = new EvidenceRule(declaration, tally.Evidence, isSearch: false);
        var properties = declaration.Properties.ToDictionary(
            property => property,
            property => VerdictOn(property) with { Basis = Basis.Sampled }
        );
        var report = Conclusion.Of(declaration, engine, properties, tally.ToStats(declaration, seconds), tally.Evidence, doubt);
        return report.Noting(report.Verdict == Verdict.Holds ? rule.Note : null) with
        {
            Reason = error?.Message ?? report.Reason,
            Violation = violation is null ? null : tell?.Invoke(violation),
            Error = error is null ? null : tell?.Invoke(error),
            SawDoorwayWait = tally.Evidence.DoorwayWaits,
            Witnesses = witnesses is { Count: > 0 } ? witnesses : null,
        };

        PropertyVerdict VerdictOn(string property)
        {
            if (findings.FirstOrDefault(finding => finding.Property == property && finding.IsViolation) is { } found)
                return new(Verdict.Violated, found.Message);
            if (witnesses?.FirstOrDefault(witness => witness.Name == property) is { } reached)
                return new(Verdict.Holds, reached.Message);
            var kind = declaration.Describe(property).Kind;
            if (kind == PropertyKind.EndlessFormula)
                return new(Verdict.NotJudged, "no violation was seen, but it speaks of endless executions; only check can judge that");
            if (kind == PropertyKind.Temporal)
                return new(Verdict.NotJudged, "it speaks of endless executions; only check can judge it");
            if (kind is PropertyKind.Progress or PropertyKind.Nonblocking)
                return new(Verdict.NotJudged, "no deadlock was proved; only check can show that this holds");
            if (doubt is not null)
                return new(
                    Verdict.Inconclusive,
                    findings.Count == 0 && !tally.Evidence.Completed.IsEmpty && rule.Lacks(property) is { } lack
                        ? $"{doubt}; {lack}"
                        : doubt
                );
            return kind == PropertyKind.Reachability
                ? new(Verdict.Inconclusive, $"{property} was not reached in what was sampled; only check can show that it cannot be")
                : rule.VerdictOn(property, Reach(declaration, tally));
        }
    }

    private static string Reach(Declaration declaration, Tally tally)
    {
        var operations =
            declaration.IsLock ? Names.Count(tally.Operations, "entry", "entries")
            : !declaration.HasOperations ? Names.Count(tally.Steps, "step")
            : Names.Count(tally.Operations, "call");
        var recovery = tally.Recovery is { } steps ? $", once {Names.Count(steps, "system step")} had passed" : "";
        var overlaps =
            declaration.Medium.DelaysWrites ? $"; {Names.Count(tally.OverlappingReads, "stale read")}"
            : declaration.Registers.All(register => register.Rules.Kind == RegisterKind.Atomic) ? ""
            : $"; {Names.Count(tally.OverlappingReads, "read")} overlapped a write";
        return $"no violation in {operations}{recovery}{overlaps}{string.Concat(FaultsOf(declaration, tally).Select(words => $"; {words}"))}";
    }

    // That a fault was allowed does not say that it happened.
    private static IEnumerable<string> FaultsOf(Declaration declaration, Tally tally)
    {
        if (declaration.Surroundings is { HasNetwork: true, Losses: > 0 })
            yield return $"{Names.Count(tally.Traffic.Lost, "message")} lost";
        if (declaration.Surroundings is { HasNetwork: true, Duplicates: > 0 })
            yield return $"{Names.Count(tally.Traffic.Duplicated, "message")} duplicated";
        if (declaration.Surroundings is { Crashes: > 0 })
            yield return Names.Count(tally.Traffic.Crashes, "crash", "crashes");
        if (tally.StallsAfterFaults > 0)
            yield return $"progress stopped after a fault in {Names.Count(tally.StallsAfterFaults, "execution")}";
    }
}

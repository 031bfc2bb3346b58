namespace Doorway.Grains;

/// <summary>Makes the report of a run of real code from the verdicts on its history, and from what came of its faults.</summary>
internal static class RealReport
{
    /// <summary>A lock that lets nobody in for so long at the end of a run gets a note.</summary>
    private static readonly TimeSpan LongSilence = TimeSpan.FromSeconds(3);

    /// <summary><paramref name="doubt"/> is why nothing may hold on this run, if it is so.</summary>
    public static Report Of(RealJob job, RunRecord record, Report judged, List<FaultTrial> trials, string? doubt)
    {
        var (code, attempts) = (job.Declaration, record.Since(default));
        var intrusions = code.IsLock ? Intrusions.Among(attempts, code.Terms.MostInside) : null;
        if (judged.Violation is not null && trials.TrueForAll(trial => trial.Verdict != Verdict.Violated))
            trials = trials.ConvertAll(trial =>
                trial.Verdict == Verdict.Holds
                    ? trial with
                    {
                        Verdict = Verdict.Inconclusive,
                        Detail = "nothing showed at once, but the run has a violation that this may have caused",
                    }
                    : trial
            );
        doubt ??= trials.Find(trial => trial.Verdict == Verdict.Inconclusive) is { } open ? $"{open.Fault}: {open.Detail}" : null;
        var properties = judged.Properties.ToDictionary(each => each.Key, each => Amended(each.Key, each.Value, doubt));
        var reason = properties.Values.FirstOrDefault(each => each.Verdict == Verdict.Inconclusive)?.Detail;
        var report = judged with
        {
            Protocol = code.Name,
            Engine = Engine.Run.Name(),
            Processes = code.Processes,
            Seed = job.Options.Seed,
            Adversary = job.Options.Adversary.Name(),
            Verdict =
                judged.Violation is not null ? Verdict.Violated
                : reason is not null ? Verdict.Inconclusive
                : Verdict.Holds,
            Reason = judged.Violation is null ? reason : null,
            Properties = properties,
            Stats = judged.Stats with
            {
                Operations = record.Operations.Sum(),
                OperationsByProcess = record.Operations,
                UnknownOutcomes = attempts.Count(attempt => attempt is { Ended: not null, Outcome: CallOutcome.Unknown }),
                Keys = null,
                Seconds = record.Elapsed.TotalSeconds,
                Intrusions = intrusions?.Count,
                FencedIntrusions = intrusions?.Fenced,
                LossesToldInTime = intrusions?.ToldInTime,
                LossesToldTooLate = intrusions?.ToldTooLate,
            },
            Incidents = record.Incidents.Count == 0 ? null : record.Incidents.ConvertAll(each => each.Incident),
            Trials = trials.Count == 0 ? null : trials.ConvertAll(trial => trial with { Command = job.CommandFor([trial.Fault]) }),
            Notes =
            [
                .. intrusions?.Remarks() ?? [],
                .. Remarks(code, record),
                .. judged.Violation is not null && doubt is not null && trials.TrueForAll(trial => trial.Verdict != Verdict.Inconclusive)
                    ? new[] { doubt }
                    : [],
            ],
        };
        return attempts.Count == 0 ? report : report.Measured(record, code.IsLock);
    }

    public static Report NotBegun(RealJob job)
    {
        var verdicts = new RealVerdicts();
        foreach (var property in job.Declaration.Properties)
            verdicts.Add(property, Verdict.Inconclusive, RunSummary.NeverBegan);
        return Of(job, new(job.Declaration.Processes, job.Declaration.IsLock), verdicts.ToReport("", 0, new()), [], doubt: null);
    }

    private static PropertyVerdict Amended(string property, PropertyVerdict judged, string? doubt) =>
        judged.Verdict switch
        {
            Verdict.NotJudged when property == Property.Fcfs => judged with
            {
                Verdict = Verdict.Inconclusive,
                Detail = "nothing says where a doorway ends; call Queued() in Acquire, once it has taken its place",
            },
            Verdict.Holds or Verdict.Inconclusive when doubt is not null => judged with { Verdict = Verdict.Inconclusive, Detail = doubt },
            _ => judged,
        };

    private static IEnumerable<string> Remarks(RealDeclaration code, RunRecord record)
    {
        if (record.Incidents.Count(each => each.Incident.Kind == IncidentKinds.LostSilo) is > 0 and var lost)
            yield return $"{Names.Count(lost, "silo")} went although no fault had killed {(lost == 1 ? "it" : "them")}, as happens when the code throws on a thread of its own; see standard error";
        foreach (var (operation, (count, first)) in record.Troubles)
            yield return $"{operation} had an unknown outcome {Names.Count(count, "time")}, at first with {first}";
        if (record.LatestOperation is { } latest && record.Elapsed - latest.Time > LongSilence + code.Hold)
            yield return $"{(code.IsLock ? "nobody entered" : "no call succeeded")} in the last {(record.Elapsed - latest.Time).TotalSeconds:0} s of the run";
    }
}

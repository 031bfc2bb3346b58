namespace Doorway.Model;

/// <summary>Words what spans have shown, and says what may hold on them.</summary>
internal static class SpanVerdicts
{
    public static Violation ViolationOf(SpanConflict conflict, SpanTerms terms, string? key)
    {
        var (late, first) = (conflict.Late, conflict.Others[0]);
        var (who, whom) = (
            late.Origin.Process,
            first.Origin.Process == late.Origin.Process ? "another of its callers" : first.Origin.Process
        );
        var (message, ofLate, ofOthers) = conflict.Property switch
        {
            Property.Fcfs => (
                $"{who} entered ahead of {whom}, whose doorway had ended before its own began",
                "came later, and went first",
                "was ahead"
            ),
            Property.TokenOrder => (
                $"{who} held the lock with the token {late.Token}, {(late.Token == first.Token ? $"and so did {whom}" : $"after {whom} had held it with {first.Token}")}",
                "should have had a higher token",
                "had its token first"
            ),
            _ when late.IsShared && first.IsShared => (
                $"{who} entered with {Names.Count(conflict.Others.Length, "other")} inside, and at most {terms.MostInside} may be there together",
                "came in",
                "was inside"
            ),
            _ => ($"{who} entered while {whom} was inside", "came in", "was inside"),
        };
        return new(
            conflict.Property,
            key is null ? message : $"on the key {ValueTable.Shorten(key)}, {message}",
            Processes: [],
            Story: [],
            StepsLeftOut: 0
        )
        {
            Key = key,
            Calls =
            [
                .. conflict.Others.Select(other => other.Cite(terms.Names, ofOthers)),
                late.Cite(terms.Names, ofLate) with
                {
                    IsCulprit = true,
                },
            ],
            ExcusingSkewSeconds = conflict.Margin / 1e9,
        };
    }

    /// <summary><paramref name="pending"/> counts, by property, the pairs that further spans may still settle.</summary>
    public static Report ReportOf(
        SpanTerms terms,
        SpanTally tally,
        Dictionary<string, Violation> violations,
        Dictionary<string, int> pending,
        int processes,
        TimeSpan elapsed
    )
    {
        var verdicts = new RealVerdicts();
        var late = terms.Window is { } window
            ? $"; {Names.Count(tally.Late, "span")} came too late for the window of {Durations.Format(window)}"
            : "";
        foreach (var property in terms.Properties)
        {
            var unsettled = tally.Unsettled.GetValueOrDefault(property) + pending.GetValueOrDefault(property);
            if (violations.TryGetValue(property, out var violation))
                verdicts.Add(
                    violation,
                    $"{Names.Count(tally.Conflicts[property], "conflict")} in {Names.Count(tally.Holds, "hold")}{late}"
                );
            else if (WhyNotJudged(property, terms, tally) is { } why)
                verdicts.Add(property, Verdict.NotJudged, why);
            else if (Doubt(property, terms, tally, unsettled) is { } doubt)
                verdicts.Add(property, Verdict.Inconclusive, doubt + (tally.Late > 0 ? late : ""));
            else
                verdicts.Add(
                    property,
                    Verdict.Holds,
                    $"no conflict among {(property == Property.Fcfs ? Names.Count(tally.Waits, "wait") : Names.Count(tally.Holds, "hold"))}{late}"
                );
        }

        var stats = new Stats
        {
            Operations = tally.Holds,
            Keys = tally.Keys,
            Spans = tally.Spans,
            LateSpans = tally.Late,
            RepeatedSpans = tally.Repeats,
            RefusedSpans = tally.Refused,
            Seconds = elapsed.TotalSeconds,
        };
        return verdicts
            .ToReport(terms.Names.Held, processes, stats)
            .Noting(tally.AssumesOneHost ? "processes that name no host were taken to share one clock; if they do not, give --skew" : null)
            .Noting(
                terms.Names.Mode is { } mode && tally is { Holds: > 0, HasModes: false }
                    ? $"no span had the attribute {mode}, so all holds were taken to be exclusive"
                    : null
            )
            .Noting(
                tally.ForgottenTokens > 0
                    ? $"the highest tokens of {Names.Count(tally.ForgottenTokens, "idle key")} were forgotten for want of room, so later ones were not compared with them; raise --max-keys"
                    : null
            )
            .Noting(violations.Count > 0 ? Refusals(tally) : null);
    }

    private static string? WhyNotJudged(string property, SpanTerms terms, SpanTally tally) =>
        property switch
        {
            Property.Linearizability => "spans may be missing, so no order of all calls can be asked for",
            Property.TokenOrder when terms.Names.Token is null => "name the attribute that has the token, with --token",
            Property.Fcfs when terms.Names.Waiting is null => "name the span that lies around each acquire, with --waiting",
            Property.Fcfs when !tally.HasDoorways && terms.DoorwayWithin is null =>
                $"nothing says where a doorway ends; add an event named {ReceivedSpan.QueuedEvent} to the waiting span, or give --doorway-within",
            _ => null,
        };

    private static string? Refusals(SpanTally tally) =>
        tally.Refused == 0 ? null : $"{Names.Count(tally.Refused, "span")} could not be judged, the first because {tally.WhyRefused}";

    private static string? Doubt(string property, SpanTerms terms, SpanTally tally, long unsettled)
    {
        if (tally.Hosts is var (one, other))
        {
            var seen = tally.MarginsBetweenHosts.TryGetValue(property, out var margin)
                ? $"their spans conflict unless the clocks differ by {TimeText.Format(margin)}"
                : "their clocks could hide a conflict";
            return $"{one} and {other} are on different hosts, and {seen}; say by how much clocks may differ, as in --skew 5ms";
        }

        return Refusals(tally)
            ?? (
                unsettled > 0
                    ? $"{Names.Count(unsettled, "pair")} of spans would conflict, but may have one holder, as some of their ancestors have not come"
                : property == Property.Fcfs && tally.ApparentOvertakings > 0
                    ? $"{Names.Count(tally.ApparentOvertakings, "wait")} may have overtaken, but a wait may have given up, or have been taken for that of another hold; "
                        + "give a wait that gives up an error status, and each wait and its hold a parent of their own"
                : tally.Holds == 0 ? $"no span named {terms.Names.Held} came, among {Names.Count(tally.Spans, "span")}"
                : tally.Tested.Contains(property) ? null
                : property == Property.TokenOrder
                    ? $"no two holds of one lock had the attribute {terms.Names.Token}, with one of them exclusive"
                : property == Property.Fcfs
                    ? $"no two spans named {terms.Names.Waiting} were each followed by a hold of one lock, with one of them exclusive"
                : "no two holds of one lock came, of which one would have had to keep the other out"
            );
    }
}

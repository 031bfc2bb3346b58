namespace Doorway.Checker.Tests;

/// <summary>The reports of a whole search, and of one that is reduced however small it is.</summary>
internal sealed record Comparison(Report Whole, Report Reduced)
{
    /// <summary>Null if the whole search has more states than that.</summary>
    public static Comparison? Of(ProtocolClass protocol, Scenario scenario, long mostStates)
    {
        Report Check(CheckOptions options) => ErrorReports.Catch(() => Exhaustive.Check(protocol, scenario, options with { Threads = 1 }));
        var whole = Check(new() { Reductions = false, MaxStates = mostStates });
        if (whole.Stats.States > mostStates)
            return null;

        // The limit also ends the ladder, which the reduced check climbs without one.
        if (whole.Properties.Values.Any(each => each.Verdict == Verdict.Inconclusive))
            whole = Check(new() { Reductions = false });
        return new(whole, Check(new() { MostPlainStates = 0 }));
    }

    public IEnumerable<string> Reductions => Reduced.Reductions?.Values.SelectMany(names => names).Distinct() ?? [];

    public IEnumerable<string> Differences()
    {
        // Which of a violation and an error comes first depends on the order of the search.
        if (MeetsError(Whole) || MeetsError(Reduced))
            return
            [
                .. new[] { Whole, Reduced }
                    .Where(report => !MeetsError(report) && report.Properties.Values.Any(each => each.Verdict == Verdict.Holds))
                    .Select(_ => $"only one meets an error: {Whole.Reason}; reduced {Reduced.Reason}"),
            ];
        var verdicts = Whole
            .Properties.Where(each => each.Value.Verdict != Reduced.Properties[each.Key].Verdict)
            .Select(each => $"{each.Key}: {each.Value}; reduced {Reduced.Properties[each.Key]}");
        string[] overall =
            Whole.Verdict == Reduced.Verdict ? [] : [$"{Whole.Verdict} ({Whole.Reason}); reduced {Reduced.Verdict} ({Reduced.Reason})"];
        string[] coverage =
            Whole.Verdict != Verdict.Holds || Spell(Whole.Coverage!) == Spell(Reduced.Coverage!)
                ? []
                : [$"unreached {Spell(Whole.Coverage!)}; reduced {Spell(Reduced.Coverage!)}"];
        return [.. verdicts, .. overall, .. coverage];
    }

    private static bool MeetsError(Report report) =>
        report.Error is not null || report.Properties.Values.Any(each => each.Detail.Contains("could not go on"));

    private static string Spell(Coverage coverage) =>
        string.Join(
            ' ',
            [
                .. coverage.UnreachedAccesses,
                .. coverage.UnreachedLabels,
                .. coverage.UnreachedOperations,
                .. coverage.CutOff.Select(p => $"{p}"),
            ]
        );
}

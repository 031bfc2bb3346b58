using System.Diagnostics;

namespace Doorway.Checker;

/// <summary>
/// Finds every smallest set of sites that must be added to a scenario's fences. Sets grow a site at a time, and only by one that could
/// stop a counterexample to the set so far. One is checked only if no known counterexample rules it out.
/// </summary>
internal sealed class FenceSearch(Declaration given, CheckOptions options, ISearchCluster? cluster, CancellationToken interrupt)
{
    /// <summary>After so many failures it is worth asking whether even all fences together would do.</summary>
    private const int ChecksBeforeAll = 12;

    private readonly Stopwatch watch = Stopwatch.StartNew();
    private readonly List<string> sites = [.. given.FenceSites.Except(given.Fences)];
    private readonly List<Lesson> lessons = [];
    private readonly Dictionary<string, Report> reports = [];

    public Report Run()
    {
        List<string[]> sound = [];
        string[]? doubtful = null;
        for (
            List<string[]> sets =
            [
                [],
            ];
            sets.Count > 0 && sound.Count == 0 && doubtful is null;

        )
        {
            List<string[]> larger = [];
            foreach (var set in sets)
            {
                if (reports.Count == ChecksBeforeAll && sound.Count == 0)
                    Check([.. sites]);
                if (Against(set) is null)
                    Check(set);
                if (Against(set) is { } lesson)
                    larger.AddRange(sites.Where(lesson.Stoppers.Contains).Select(site => sites.Intersect([site, .. set]).ToArray()));
                else if (Check(set).Verdict == Verdict.Holds)
                    sound.Add(set);
                else
                    doubtful ??= set;
                if (doubtful is not null && (interrupt.IsCancellationRequested || watch.Elapsed > options.MaxTime))
                    break;
            }

            sets = [.. larger.DistinctBy(Spell).OrderBy(Places, StringComparer.Ordinal)];
        }

        return Conclude(sound, doubtful);
    }

    private static string Spell(IEnumerable<string> set) => string.Join(" and ", set);

    private static Violation? FailureIn(Report report) =>
        report.Violation
        ?? report.Error
        ?? report
            .Witnesses?.Where(witness => witness.IsStuck)
            .Select(stuck => new Violation(stuck.Name, stuck.Message, [], stuck.Story, stuck.StepsLeftOut) { Beginning = stuck.Beginning })
            .FirstOrDefault();

    private string Places(string[] set) => string.Concat(set.Select(site => (char)sites.IndexOf(site)));

    /// <summary>Of the lessons that rule a set out, the one that leaves the fewest ways to go on.</summary>
    private Lesson? Against(string[] set)
    {
        string[] all = [.. given.Fences, .. set];
        return lessons.Where(lesson => lesson.RulesOut(all)).MinBy(lesson => lesson.Stoppers.Count);
    }

    private Declaration With(string[] set) =>
        new(given.Definition, given.Scenario with { Fences = [.. given.Fences, .. set] }, exhaustive: true);

    private Report Check(string[] set)
    {
        if (reports.TryGetValue(Spell(set), out var known))
            return known;
        var declaration = With(set);
        var limits = options with { Spent = watch.Elapsed, StopsAtViolation = set.Length < sites.Count };
        var report = reports[Spell(set)] = ErrorReports.Catch(() => Exhaustive.Check(declaration, limits, interrupt, cluster));
        if (FailureIn(report) is { } failure)
            lessons.Add(
                !given.Medium.DelaysWrites ? new([], []) : Lesson.Of(declaration, failure.Property, report.Trace, new(limits, interrupt))
            );
        return report;
    }

    private IEnumerable<FenceNeed> Needs(List<string[]> sound)
    {
        foreach (var site in sites.Intersect(sound.SelectMany(set => set)))
        {
            string[] others = [.. sound.First(set => set.Contains(site)).Except([site])];
            if (Check(others) is var report && FailureIn(report) is { } failure)
                yield return new(site, others, failure) { Trace = report.Trace };
        }
    }

    private Report Conclude(List<string[]> sound, string[]? doubtful)
    {
        var shown = doubtful ?? sound.FirstOrDefault() ?? [.. sites];
        var report = Check(shown);
        List<FenceNeed> needs = [.. Needs(sound)];
        var with = shown.Length == 0 ? "with no fence added" : $"with fences at {Spell(shown)}";
        return report with
        {
            Engine = "fences",
            Reason = doubtful is null ? report.Reason : $"{with} nothing was found wrong, but {report.Reason}",
            Fences = doubtful is not null && sound.Count == 0 ? null : sound,
            FenceNeeds = needs.Count > 0 ? needs : null,
            Stats = report.Stats with
            {
                States = reports.Values.Max(each => each.Stats.States),
                Checks = reports.Count,
                Seconds = Math.Round(watch.Elapsed.TotalSeconds, 3),
            },
        };
    }
}

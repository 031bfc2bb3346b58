using System.Diagnostics;

namespace Doorway.Model;

/// <summary>A history with its report and, by key, the longest order of its calls that fits.</summary>
internal sealed record JudgedHistory(History History, Report Report, List<int[]> Orders, List<LockCalls> Locks);

/// <summary>Judges what a real system did, from the history of its calls. Each key is an object of its own.</summary>
public static class HistoryJudge
{
    /// <summary>Judges the history in some files, as <c>doorway judge</c> does.</summary>
    /// <exception cref="BadInputException">The options do not go together, or a file is malformed or ambiguous.</exception>
    public static Report Judge(IEnumerable<string> files, HistoryOptions options, CancellationToken stop = default) =>
        Judge([.. files.Select(HistorySource.OfPath)], options, keepsOrders: false, stop).Report;

    internal static JudgedHistory Judge(
        IReadOnlyList<HistorySource> sources,
        HistoryOptions options,
        bool keepsOrders,
        CancellationToken stop
    )
    {
        var watch = Stopwatch.StartNew();
        HistoryModels.Validate(options);
        var name = options.As?.Name() ?? options.Specification!.Name;
        var asked = options.Asked(options.As == HistoryModel.Lock ? LockVerdicts.Properties : [Property.Linearizability], name);
        var history = HistoryReader.Read(sources, options.Skew.Nanoseconds(), stop);
        RequireTimesThatOrder(history);
        var work = new Work(history, options, new(history, options.MaxTime, options.MaxMemory, keepsOrders, stop));
        if (options.Specification is { } specification)
            Watchdog.Run(specification, () => work.Judge(asked));
        else
            work.Judge(asked);
        var stats = new Stats
        {
            Operations = work.Locks?.Entries ?? history.Calls.Count(call => call.Outcome == CallOutcome.Ok),
            UnknownOutcomes = history.Calls.Count(call => call.Outcome == CallOutcome.Unknown),
            FailedCalls = history.Calls.Count(call => call.Outcome == CallOutcome.Fail),
            Keys = work.Keys.Count,
            WorstOvertaking = work.Locks?.WorstOvertaking,
            WaitingMs = work.Locks?.WaitingMs,
            Seconds = watch.Elapsed.TotalSeconds,
        };
        var report = work.Verdicts.ToReport(name, history.Processes.Count, stats) with
        {
            Incidents = history.Faults.Count == 0 ? null : history.Faults.ConvertAll(fault => IncidentOf(fault, history)),
            Notes = [.. history.Notes, .. NotesOnClocks(history, options)],
        };
        return new(history, report.NotingInterrupt(stop.IsCancellationRequested), work.Orders, work.Locks?.Calls ?? []);
    }

    private static Incident IncidentOf(HistoryFault fault, History history) =>
        new(
            fault.Time == HistoryCall.NoTime ? 0 : (fault.Time - history.Times!.Value.First) / 1e9,
            fault.Kind,
            $"{fault.Text} ({fault.File}:{fault.Line})"
        );

    private static void RequireTimesThatOrder(History history)
    {
        if (
            history.Times is var (first, last)
            && history.Skew > 0
            && last - first <= history.Skew
            && TimeText.OtherUnitOf(first, last) is { } unit
        )
            throw new BadInputException(
                $"{history.Files[0]}:1: these times look like {unit} since 1970, and as nanoseconds they all lie within the skew; {TimeText.Advice}"
            );
    }

    private static IEnumerable<string> NotesOnClocks(History history, HistoryOptions options)
    {
        if (history.Times is var (earliest, latest) && TimeText.OtherUnitOf(earliest, latest) is { } unit)
            yield return $"the times were read as nanoseconds, but look like {unit} since 1970; if they are, convert them before you trust this verdict";
        if (history.IsTimed && options.Skew is null)
            yield return "the files' clocks were taken to agree exactly; if they are those of different hosts, give --skew";
        if (history.Times is var (first, last) && history.Skew > 0 && last - first <= history.Skew)
            yield return $"the whole history lasts {TimeText.Format(last - first)}, which is within the skew, so no call precedes another process's; a bare number is a time in nanoseconds";
    }

    private sealed class Work(History history, HistoryOptions options, KeyJudge judge)
    {
        public List<int[]> Keys { get; } = history.ByKey();

        public RealVerdicts Verdicts { get; } = new();

        public LockVerdicts? Locks { get; private set; }

        public List<int[]> Orders { get; } = [];

        public RealVerdicts Judge(IReadOnlyList<string> asked)
        {
            Locks = options.As == HistoryModel.Lock ? new(history, Keys, options) : null;
            var usual = Locks is null
                ? [Property.Linearizability]
                : LockVerdicts.Properties.Where(name => name != Property.TokenOrder || Locks.HasTokens);
            foreach (var property in asked.Count > 0 ? asked.Distinct() : usual)
            {
                if (property == Property.Linearizability)
                    JudgeLinearizability();
                else
                    Locks!.Judge(property, Verdicts);
            }

            return Verdicts;
        }

        private void JudgeLinearizability()
        {
            var declaration = options.Specification is { } specification ? HistoryModels.Declare(specification, history) : null;
            ObjectModel ModelOf(int key) =>
                Locks?.ModelOf(key)
                ?? (
                    declaration is null
                        ? HistoryModels.Of(options.As!.Value, history, Keys[key], options.Initial)
                        : new SpecifiedModel(history, Keys[key], declaration)
                );
            var found = new KeyVerdict?[Keys.Count];
            var results = 0L;
            for (var key = 0; key < Keys.Count; key++)
            {
                var model = ModelOf(key);
                results += model.CheckedResults;
                var glance = judge.Glance(model);
                found[key] = Locks?.SureOverlap(key) is { } overlap ? new(overlap, null, glance?.Order ?? []) : glance;
            }

            var hard = Enumerable.Range(0, Keys.Count).Where(key => found[key] is null).ToList();
            foreach (var (k, key) in hard.Index())
                found[key] = Array.Exists(found, each => each?.Violation is not null)
                    ? KeyJudge.Skipped
                    : judge.Decide(ModelOf(key), hard.Count - k);
            Orders.AddRange(found.Select(each => each!.Order));
            Conclude(found!, results);
        }

        private void Conclude(KeyVerdict[] found, long results)
        {
            var violations = found.Select(each => each.Violation).OfType<Violation>().ToList();
            var lack =
                Locks is not null ? Locks.DoubtOfOrder
                : results == 0 ? "no call has a result that could be checked"
                : null;
            var doubt = Array.Find(found, each => each.Limit is not null)?.Limit;
            if (violations.MinBy(violation => violation.Calls!.Max(call => history[call.Number].Begin)) is { } first)
                Verdicts.Add(
                    first,
                    Keys.Count > 1
                        ? $"{(doubt is null ? "" : "at least ")}{violations.Count:N0} of {Keys.Count:N0} keys have no order"
                        : null
                );
            else if ((doubt ?? lack) is { } why)
                Verdicts.Add(Property.Linearizability, Verdict.Inconclusive, why);
            else
                Verdicts.Add(
                    Property.Linearizability,
                    Verdict.Holds,
                    $"an order explains all {Names.Count(results, Locks is null ? "result" : "entry", Locks is null ? null : "entries")}"
                );
        }
    }
}

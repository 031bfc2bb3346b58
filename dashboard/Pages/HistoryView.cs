namespace Doorway.Dashboard;

/// <summary>
/// A history, or some spans, as the page draws them: a bar for each call, in order of their beginnings. The bars are columns of numbers, as
/// there may be a million. Their ends are ranks among all moments, so that a quiet hour takes no more room than a quiet millisecond.
/// </summary>
internal sealed class HistoryView
{
    private readonly Dictionary<string, int> numbers = [];

    private HistoryView(Report report, List<Bar> bars, IReadOnlyList<(long Moment, string Text)> faults)
    {
        Report = report;
        long[] moments = [.. bars.SelectMany(bar => new[] { bar.Begin, bar.End }).Concat(faults.Select(fault => fault.Moment))];
        Array.Sort(moments);
        int RankOf(long moment) => Array.BinarySearch(moments, moment);
        var order = SortedTimes.Order(bars.Count, bar => bars[bar].Begin);
        Places = new int[bars.Count];
        for (var place = 0; place < order.Length; place++)
            Places[order[place]] = place;
        int[] Column(Func<Bar, int> value) => Array.ConvertAll(order, bar => value(bars[bar]));
        (Begins, Lengths) = (Column(bar => RankOf(bar.Begin)), Column(bar => RankOf(bar.End) - RankOf(bar.Begin)));
        (Processes, Keys, Labels) = (
            Column(bar => numbers.NumberOf(bar.Process)),
            Column(bar => numbers.NumberOf(bar.Key)),
            Column(bar => numbers.NumberOf(bar.Label))
        );
        (Styles, Lines) = (Column(bar => (int)bar.Style), Column(bar => bar.Line));
        Faults = [.. faults.Select(fault => new ViewedFault(RankOf(fault.Moment), fault.Text))];
    }

    /// <summary>The page has these by their numbers.</summary>
    private enum Style
    {
        Ok,
        Failed,
        Unknown,
        Held,
        Shared,
    }

    public Report Report { get; }

    /// <summary>The texts that the processes, keys and labels stand for.</summary>
    public IEnumerable<string> Strings => numbers.Keys;

    public int[] Begins { get; }

    public int[] Lengths { get; }

    public int[] Processes { get; }

    public int[] Keys { get; }

    public int[] Labels { get; }

    public int[] Styles { get; }

    /// <summary>0 where there is no file.</summary>
    public int[] Lines { get; }

    public ViewedFault[] Faults { get; }

    /// <summary>For spans.</summary>
    public KeyHolders[]? Holders { get; private init; }

    /// <summary>For each key that has one, its bars in the longest order that fits.</summary>
    public int[][] Orders { get; private set; } = [];

    /// <summary>For the violation and each of the others, the bar of each call that it cites, or -1.</summary>
    public int[][] Cited { get; private set; } = [];

    /// <summary>The bar at which the first violation shows.</summary>
    public int? Culprit { get; private set; }

    /// <summary>By the number that a bar was given with, its place in the columns.</summary>
    private int[] Places { get; }

    public static HistoryView Of(JudgedHistory judged)
    {
        var history = judged.History;
        var names = Enumerable.Range(0, history.Processes.Count).Select(history.NameOf).ToArray();
        Dictionary<(int, int, int, CallOutcome), string> labels = [];
        Dictionary<int, string> keys = [];
        Bar BarOf(int number)
        {
            var call = history[number];
            var meaning = (call.Operation, call.Argument, call.Result, call.Outcome);
            var label = labels.GetValueOrDefault(meaning) ?? (labels[meaning] = history.Describe(number));
            var key = keys.GetValueOrDefault(call.Key) ?? (keys[call.Key] = history.KeyOf(number) ?? "");
            var style = call.Outcome switch
            {
                CallOutcome.Ok => Style.Ok,
                CallOutcome.Fail => Style.Failed,
                _ => Style.Unknown,
            };
            return new(call.Begin, Math.Max(call.Begin, call.End), names[call.Process], key, label, style, call.Line);
        }

        List<Bar> bars = [.. Enumerable.Range(0, history.Calls.Count).Select(BarOf)];
        foreach (var hold in judged.Locks.SelectMany(key => key.Holds))
            if (hold.FirstRelease is { } release)
                bars.Add(
                    bars[hold.Acquire] with
                    {
                        Begin = history[hold.Acquire].End,
                        End = history[release].Begin,
                        Label = "inside",
                        Style = hold.IsShared ? Style.Shared : Style.Held,
                    }
                );
        var view = new HistoryView(judged.Report, bars, history.Faults.ConvertAll(fault => (fault.Moment, fault.Text)));
        view.Orders =
        [
            .. judged.Orders.Where(order => order.Length > 0).Select(order => Array.ConvertAll(order, call => view.Places[call])),
        ];
        return view.Citing(call => call.Number);
    }

    public static HistoryView Of(SpanScene scene, SpanNames names)
    {
        var bars = scene.Spans.ConvertAll(span => new Bar(
            span.Start,
            span.End,
            span.Origin.Process,
            scene.Key,
            span.Describe(names),
            span.Role == SpanRole.Waiting ? Style.Ok
                : span.IsShared ? Style.Shared
                : Style.Held,
            span.Line
        ));
        return new HistoryView(scene.Report, bars, []) { Holders = scene.Holders }.Citing(call =>
            scene.Spans.FindIndex(span => $"{span.SpanId:x16}" == call.SpanId)
        );
    }

    private HistoryView Citing(Func<CitedCall, int> barOf)
    {
        var violations = (Report.OtherViolations ?? []).Prepend(Report.Violation).OfType<Violation>();
        Cited = [.. violations.Select(violation => violation.Calls!.Select(barOf).Select(bar => bar < 0 ? bar : Places[bar]).ToArray())];
        Culprit = Report.Violation?.Calls!.Zip(Cited[0]).Where(each => each.First.IsCulprit).Max(each => (int?)each.Second);
        return this;
    }

    internal sealed record ViewedFault(int At, string Text);

    private readonly record struct Bar(long Begin, long End, string Process, string Key, string Label, Style Style, int Line);
}

namespace Doorway.Model.Tests;

/// <summary>One verdict on a drawn history, beside that of the reference.</summary>
internal sealed record HistoryComparison(int Seed, DrawnHistory History, string Property, PropertyVerdict Judged, bool IsBroken)
{
    /// <summary>Where nothing is broken, a verdict may still be inconclusive for want of evidence, but not for want of time.</summary>
    public bool IsRight =>
        IsBroken == (Judged.Verdict == Verdict.Violated) && !Judged.Detail.Contains("could not rule")
        || Judged.Detail.EndsWith("several holds", StringComparison.Ordinal);

    public static List<HistoryComparison> Of(int seed)
    {
        var history = new DrawnHistory(seed);
        var report = HistoryJudge
            .Judge([.. history.Files.Select(DrawnHistory.SourceOf)], history.Options, keepsOrders: true, default)
            .Report;
        var keys = history.Calls.GroupBy(call => call.Key).Select(key => key.ToList()).ToList();
        bool Breaks(string property, List<DrawnCall> calls) =>
            history.Model == "lock" ? new NaiveLock(history, calls).Breaks(property) : !NaiveObject.IsLinearizable(history, calls);
        return
        [
            .. from each in report.Properties
            where each.Value.Verdict != Verdict.NotJudged
            select new HistoryComparison(seed, history, each.Key, each.Value, keys.Exists(calls => Breaks(each.Key, calls))),
        ];
    }

    public override string ToString() =>
        $"seed {Seed}: {Property} is {(IsBroken ? "" : "not ")}broken, but {Judged.Verdict}: {Judged.Detail}\n{History}";
}

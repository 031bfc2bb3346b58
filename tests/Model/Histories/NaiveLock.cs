namespace Doorway.Model.Tests;

/// <summary>The properties of a lock on the calls of one key, straight from their definitions, by trying every pair, group and order.</summary>
internal sealed class NaiveLock
{
    private readonly DrawnHistory history;
    private readonly List<DrawnCall> calls;

    /// <summary>Each acquire that is ok, with the releases of its process up to the next such acquire or the first release that is ok.</summary>
    private readonly List<(DrawnCall Acquire, List<DrawnCall> Releases)> holds = [];

    public NaiveLock(DrawnHistory history, List<DrawnCall> calls)
    {
        (this.history, this.calls) = (history, calls);
        foreach (var acquire in calls.Where(IsEntry))
        {
            var releases = Later(acquire).TakeWhile(call => !IsEntry(call)).Where(call => call.Operation == "release").ToList();

            // A further acquire that may have taken effect may have abandoned the hold.
            if (Later(acquire).FirstOrDefault(call => call.Operation == "release" || call.Type != "fail") is { Operation: "acquire" })
                releases = [];
            holds.Add((acquire, releases.FindIndex(call => call.IsOk) is >= 0 and var last ? releases[..(last + 1)] : releases));
        }
    }

    public static bool KeepOut(IReadOnlyCollection<DrawnCall> inside, DrawnCall comer, int? mostInside) =>
        inside.Count > 0 && (!comer.IsShared || inside.Any(holder => !holder.IsShared) || inside.Count >= mostInside);

    public bool Breaks(string property) =>
        property switch
        {
            Property.Exclusion => holds.Exists(late => IsKeptOut(late.Acquire, holds.FindAll(other => Overlap(late, other)), Overlap)),
            Property.Fcfs => holds.Exists(late =>
                IsKeptOut(late.Acquire, holds.FindAll(other => IsAhead(other, late.Acquire)), (_, _) => true)
            ),
            Property.TokenOrder => holds.Exists(late => holds.Exists(other => HasWrongToken(late.Acquire, other.Acquire))),
            _ => Breaks(Property.Exclusion) || !FitsLock(),
        };

    private static bool IsEntry(DrawnCall call) => call is { Operation: "acquire", IsOk: true };

    private static long Left((DrawnCall Acquire, List<DrawnCall> Releases) hold) =>
        hold.Releases is [var first, ..] ? first.Begin : hold.Acquire.End;

    private IEnumerable<DrawnCall> Later(DrawnCall call) =>
        calls.SkipWhile(other => !ReferenceEquals(other, call)).Skip(1).Where(other => other.Process == call.Process);

    private bool IsBefore(long moment, long other) => moment + (history.Skew ?? 0) < other;

    private bool Overlap((DrawnCall Acquire, List<DrawnCall> Releases) one, (DrawnCall Acquire, List<DrawnCall> Releases) other) =>
        one.Acquire.Process != other.Acquire.Process && IsBefore(one.Acquire.End, Left(other)) && IsBefore(other.Acquire.End, Left(one));

    private bool IsAhead((DrawnCall Acquire, List<DrawnCall> Releases) hold, DrawnCall late) =>
        hold.Acquire.Process != late.Process
        && IsBefore(hold.Acquire.Queued ?? hold.Acquire.End, late.Begin)
        && IsBefore(late.End, Left(hold));

    /// <summary>No more than two are ever allowed inside, so one or two others are enough to keep a third out.</summary>
    private bool IsKeptOut(
        DrawnCall late,
        List<(DrawnCall Acquire, List<DrawnCall> Releases)> others,
        Func<(DrawnCall, List<DrawnCall>), (DrawnCall, List<DrawnCall>), bool> goTogether
    ) =>
        others.Exists(one =>
            KeepOut([one.Acquire], late, history.MostInside)
            || others.Exists(two =>
                one.Releases != two.Releases && goTogether(one, two) && KeepOut([one.Acquire, two.Acquire], late, history.MostInside)
            )
        );

    private bool HasWrongToken(DrawnCall late, DrawnCall other)
    {
        var isAfter =
            late.Process == other.Process ? Later(other).Any(call => ReferenceEquals(call, late)) : IsBefore(other.End, late.Begin);
        return isAfter
            ? int.Parse(late.Result) <= int.Parse(other.Result)
            : !ReferenceEquals(late, other) && !late.IsShared && !other.IsShared && late.Result == other.Result;
    }

    private bool FitsLock()
    {
        var ends = new Dictionary<DrawnCall, DrawnCall>(ReferenceEqualityComparer.Instance);
        List<DrawnCall> steps = [];
        foreach (var call in calls)
        {
            var hold = holds.Find(each =>
                ReferenceEquals(each.Acquire, call) || each.Releases.Exists(release => ReferenceEquals(release, call))
            );
            if (call.Type != "fail")
                steps.Add(call);
            if (hold.Acquire is null)
                continue;
            ends[call] = hold.Acquire;

            // A holder that never releases may have left at any time. So may one whose releases failed, if it has acquired again.
            var isLast = ReferenceEquals(call, hold.Releases.LastOrDefault() ?? hold.Acquire);
            if (
                isLast
                && (hold.Releases.Count == 0 || hold.Releases.TrueForAll(release => release.Type == "fail") && Later(call).Any(IsEntry))
            )
            {
                steps.Add(call with { Operation = "release", Type = "info" });
                ends[steps[^1]] = hold.Acquire;
            }
        }

        // A release that is ok ends its own hold, or one that an acquire of unknown outcome has begun.
        List<DrawnCall>? Step(List<DrawnCall> inside, DrawnCall call)
        {
            if (call.Operation == "acquire")
                return KeepOut(inside, call, history.MostInside) ? null : [.. inside, call];
            var own = inside.FindIndex(holder => ReferenceEquals(holder, ends.GetValueOrDefault(call)));
            var ended =
                own >= 0 || !call.IsOk
                    ? own
                    : inside.FindIndex(holder => !holder.IsOk && Later(holder).Any(later => ReferenceEquals(later, call)));
            return ended < 0 ? null : [.. inside[..ended], .. inside[(ended + 1)..]];
        }

        return NaiveObject.HasOrder<List<DrawnCall>>(history, steps, [], Step);
    }
}

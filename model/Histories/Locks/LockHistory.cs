namespace Doorway.Model;

/// <summary>What a lock's history must go by, beyond its calls.</summary>
/// <param name="MostInside">How many may be inside in shared mode.</param>
/// <param name="DoorwayWithin">So many nanoseconds after its call, an acquire has surely taken its place in the queue.</param>
/// <param name="IsReentrant">Whether a holder's second acquire nests.</param>
internal sealed record LockTerms(int MostInside, long? DoorwayWithin, bool IsReentrant);

/// <summary>Holds the history of one key of a lock against the <see cref="HoldRules"/>, and words what they find.</summary>
internal sealed class LockHistory
{
    /// <summary>Measuring overtaking is given up after so many steps for each hold, which takes thousands of waiting processes.</summary>
    private const int MostStepsPerHold = 2000;

    private readonly History history;
    private readonly List<RecordedHold> recorded;
    private readonly Hold[] holds;
    private readonly LockTerms terms;
    private readonly HoldRules rules;

    public LockHistory(History history, LockCalls calls, LockTerms terms)
    {
        (this.history, this.terms, recorded) = (history, terms, calls.Holds);
        var doorwayEnd = DoorwayEnds();
        HashSet<(int Process, Int128? Token)> had = [];
        Int128? NewTokenOf(RecordedHold hold) =>
            calls.TokenOf(hold) is var token && (!terms.IsReentrant || had.Add((history[hold.Acquire].Process, token)) || !hold.MayBeNested)
                ? token
                : null;
        holds = [.. recorded.Select(hold => HoldOf(hold, doorwayEnd) with { Token = NewTokenOf(hold), CannotOvertake = hold.MayBeNested })];
        rules = new(holds, history.Skew, terms.MostInside);
        Entrants = recorded.Select(hold => history[hold.Acquire].Process).Distinct().Count();
    }

    public int Entries => holds.Length;

    /// <summary>How many different processes entered.</summary>
    public int Entrants { get; }

    /// <summary>Whether any of them could have had to keep another out.</summary>
    public bool HasRivals => Entrants > 1 && (Entrants > terms.MostInside || Array.Exists(holds, hold => !hold.IsShared));

    /// <summary>Whether any who entered had a doorway, and so could have been overtaken.</summary>
    public bool HasDoorways =>
        terms.DoorwayWithin is not null || recorded.Exists(hold => history[hold.Acquire].Queued != HistoryCall.NoTime);

    public int Tokens => holds.Count(hold => hold.Token is not null);

    public IEnumerable<Violation> Overlaps() =>
        rules.Overlaps().Select(conflict => Told(Property.Exclusion, conflict, OverlapText(conflict), "came in", "was surely inside"));

    public IEnumerable<Violation> Overtakings() =>
        rules
            .Overtakings()
            .Select(conflict =>
                Told(
                    Property.Fcfs,
                    conflict,
                    $"process {NameOf(conflict.Late)} entered "
                        + (
                            holds[conflict.Others[0]].Entered > holds[conflict.Late].Entered
                                ? $"ahead of {Who(conflict.Others)}"
                                : $"before {Who(conflict.Others)} had left"
                        )
                        + ", whose doorway had ended before its own began",
                    "came later, and went first",
                    "was ahead"
                )
            );

    public IEnumerable<Violation> TokenFaults() =>
        rules
            .RepeatedTokens()
            .Concat(rules.FallingTokens(hold => hold.Entered, hold => hold.Called))
            .Concat(FallingTokensOfOneProcess())
            .DistinctBy(conflict => conflict.Late)
            .OrderBy(conflict => holds[conflict.Late].Entered)
            .Select(conflict =>
                Told(
                    Property.TokenOrder,
                    conflict,
                    $"process {NameOf(conflict.Late)} got the token {holds[conflict.Late].Token}, "
                        + (
                            holds[conflict.Late].Token == holds[conflict.Others[0]].Token
                                ? $"and so did {Who(conflict.Others)} in another hold"
                                : $"though {Who(conflict.Others)} had got {holds[conflict.Others[0]].Token} before it asked"
                        ),
                    "should have had a higher token",
                    "had its token first",
                    citesReleases: false
                )
            );

    /// <summary>The most often that one process called and entered during one wait of another. Null if that would take too long to count.</summary>
    public long? WorstOvertaking(bool hasDoorways)
    {
        var byEntry = SortedTimes.Order(holds.Length, hold => holds[hold].Entered);
        var (worst, stepsLeft) = (0, (long)MostStepsPerHold * holds.Length);
        Dictionary<int, int> counts = [];
        for (var k = 0; k < byEntry.Length && stepsLeft > 0; k++)
        {
            var waiter = holds[byEntry[k]];
            var since = (hasDoorways ? waiter.DoorwayEnd : waiter.Called) + history.Skew;
            counts.Clear();
            for (var j = k - 1; j >= 0 && holds[byEntry[j]].Entered > since; j--, stepsLeft--)
            {
                var (other, process) = (holds[byEntry[j]], ProcessOf(byEntry[j]));
                if (
                    other.Called <= since
                    || other.Entered + history.Skew >= waiter.Entered
                    || other.IsShared && waiter.IsShared && terms.MostInside == int.MaxValue
                )
                    continue;
                counts[process] = counts.GetValueOrDefault(process) + 1;
                worst = Math.Max(worst, counts[process]);
            }
        }

        return stepsLeft > 0 || holds.Length == 0 ? worst : null;
    }

    private Hold HoldOf(RecordedHold hold, Func<int, long> doorwayEnd)
    {
        var acquire = history[hold.Acquire];
        var queued = acquire.Queued != HistoryCall.NoTime ? acquire.Queued : doorwayEnd(hold.Acquire);
        var left = hold.FirstRelease is { } release ? history[release].Begin : hold.LastWithin?.Moment ?? acquire.End;
        return new(acquire.Begin, acquire.End, left, hold.IsShared) { DoorwayEnd = Math.Min(queued, acquire.End) };
    }

    /// <summary>For an acquire with no line of type <c>queued</c>, the moment by which its doorway has ended for all that its time shows.</summary>
    private Func<int, long> DoorwayEnds()
    {
        if (terms.DoorwayWithin is not { } within)
            return _ => long.MaxValue;
        if (history.IsTimed)
            return call => history[call].Begin + within;
        if (recorded.Find(hold => history[hold.Acquire].BeginTime == HistoryCall.NoTime) is { } untimed)
            throw history.Refusal(untimed.Acquire, "this has no 'time', which --doorway-within needs");

        // Moments go by lines, whose times may be a little out of order. So it is the moment from which all calls have later times.
        var earliestFrom = new long[recorded.Count];
        for (var k = recorded.Count - 1; k >= 0; k--)
            earliestFrom[k] = Math.Min(
                history[recorded[k].Acquire].BeginTime,
                k + 1 < recorded.Count ? earliestFrom[k + 1] : long.MaxValue
            );
        return call =>
            SortedTimes.CountUpTo(earliestFrom, history[call].BeginTime + within) is var next && next < recorded.Count
                ? history[recorded[next].Acquire].Begin - 1
                : long.MaxValue;
    }

    // A process's own calls keep their order, whatever the skew.
    private IEnumerable<Conflict> FallingTokensOfOneProcess()
    {
        Dictionary<int, int> previous = [];
        foreach (var hold in Enumerable.Range(0, holds.Length).Where(hold => holds[hold].Token is not null))
        {
            if (previous.TryGetValue(ProcessOf(hold), out var earlier) && holds[hold].Token <= holds[earlier].Token)
                yield return new(hold, [earlier], Margin: null);
            previous[ProcessOf(hold)] = hold;
        }
    }

    private string OverlapText(Conflict conflict)
    {
        var (late, first) = (holds[conflict.Late], holds[conflict.Others[0]]);
        return late.IsShared && first.IsShared
                ? $"process {NameOf(conflict.Late)} entered with {Names.Count(conflict.Others.Length, "other")} inside, and at most {terms.MostInside} may be there together"
            : late.IsShared || first.IsShared
                ? $"process {NameOf(conflict.Late)} entered in {LockModes.NameOf(late.IsShared)} mode while {Who(conflict.Others)} was inside in {LockModes.NameOf(first.IsShared)} mode"
            : $"process {NameOf(conflict.Late)} entered while {Who(conflict.Others)} was inside";
    }

    private int ProcessOf(int hold) => history[recorded[hold].Acquire].Process;

    private string NameOf(int hold) => history.NameOf(ProcessOf(hold));

    private string Who(int[] some) => some is [var only] ? $"process {NameOf(only)}" : $"{some.Length} processes";

    private Violation Told(string property, Conflict conflict, string message, string ofLate, string ofOthers, bool citesReleases = true)
    {
        IEnumerable<CitedCall> Cited(int hold, string role)
        {
            yield return history.Cite(recorded[hold].Acquire, role) with
            {
                IsCulprit = hold == conflict.Late,
            };
            if (citesReleases && recorded[hold].FirstRelease is { } release)
                yield return history.Cite(release);
        }

        var cited = conflict.Others.SelectMany(other => Cited(other, ofOthers)).Concat(Cited(conflict.Late, ofLate));
        var isByClocks = history.IsTimed && conflict.Others.Any(other => ProcessOf(other) != ProcessOf(conflict.Late));
        return history.Violation(property, message, [.. cited.OrderBy(call => history[call.Number].Begin)]) with
        {
            ExcusingSkewSeconds = isByClocks ? conflict.Margin / 1e9 : null,
        };
    }
}

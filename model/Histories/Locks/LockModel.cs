namespace Doorway.Model;

/// <summary>
/// A lock as an object, for linearizability. Its state is the number of shared holders, or -1 while it is held exclusively. A release never
/// stands in anybody's way, so each takes effect as soon as it may. A hold that may have ended at any time is therefore a single call, which
/// only needs the lock to be free for a moment.
/// </summary>
internal sealed class LockModel : ObjectModel
{
    // A meaning has 1 for shared mode. A release that no acquire accounts for is stray, and fits no state.
    private const int Enter = 0,
        Leave = 1,
        Pass = 2,
        Stray = 3;
    private const long Exclusive = -1;

    /// <summary>The end of a release that need not have taken effect by any time.</summary>
    private const long AfterAll = CallInterval.Never - 1;

    private readonly int mostInside;

    public LockModel(History history, LockCalls calls, int mostInside)
        : base(history)
    {
        this.mostInside = mostInside;

        // An acquire of unknown outcome is least in the way if it takes effect just before the release that it accounts for.
        var strays = calls.StrayReleases.Select(stray => (Call: stray.Release, Hold: (RecordedHold?)null, stray.IsShared));
        var holds = calls.Holds.Select(hold => (Call: hold.Acquire, Hold: (RecordedHold?)hold, IsShared: (bool?)null));
        foreach (var (call, hold, isShared) in holds.Concat(strays).OrderBy(each => each.Call))
        {
            if (hold is not null)
                AddHold(hold);
            else
                Add(call, isShared is null ? new(Stray) : new(Pass, isShared == true ? 1 : 0), isChecked: true);
        }
    }

    public override string Noun => "the lock";

    public override void Apply(long state, int call, List<long> next)
    {
        var (operation, isShared) = (MeaningOf(call).Operation, MeaningOf(call).Argument == 1);
        if (operation == Leave)
            next.Add(isShared ? state - 1 : 0);
        else if (operation != Stray && Admits(state, isShared))
            next.Add(
                operation == Pass ? state
                : isShared ? state + 1
                : Exclusive
            );
    }

    public override bool TryAtOnce(ref long state, int call)
    {
        var (operation, isShared) = (MeaningOf(call).Operation, MeaningOf(call).Argument == 1);
        if (operation == Leave)
            state = isShared ? state - 1 : 0;
        return operation == Leave || operation == Pass && Admits(state, isShared);
    }

    public override string Show(long state, List<OrderStep> order) =>
        state == Exclusive ? "an exclusive holder"
        : state == 0 ? "no holder"
        : Names.Count(state, "shared holder");

    public override string Objection(int call, string held) =>
        MeaningOf(call).Operation == Stray ? "its process did not hold the lock" : $"the lock could have had {held}";

    private bool Admits(long state, bool isShared) => state != Exclusive && !Sharing.SharedKeepOut(isShared, (int)state, mostInside);

    private void AddHold(RecordedHold hold)
    {
        var mode = hold.IsShared ? 1 : 0;

        // A release that failed has left the lock held, until its holder gives it up by acquiring again.
        var release = hold.Release ?? (hold.IsAbandoned ? hold.FailedRelease : null);

        // No two acquires are interchangeable, as each has a release of its own.
        Add(hold.Acquire, new(hold is { FirstRelease: null, LastWithin: null } ? Pass : Enter, mode, Result: Count), isChecked: true);
        if (hold is { FirstRelease: null, LastWithin: var (within, moment) })
            Add(within, new(Leave, mode), moment, AfterAll, isFollowed: false);
        if (release is not { } call)
            return;
        var isOk = History[call].Outcome == CallOutcome.Ok;
        Add(call, new(Leave, mode), History[call].Begin, isOk ? History[call].End : AfterAll, isFollowed: isOk);
    }
}

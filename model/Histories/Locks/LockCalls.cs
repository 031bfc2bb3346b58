using System.Globalization;

namespace Doorway.Model;

/// <summary>A hold in a history, by the numbers of its calls.</summary>
/// <param name="Acquire">The acquire that began it.</param>
/// <param name="IsShared">Its mode.</param>
internal sealed record RecordedHold(int Acquire, bool IsShared)
{
    /// <summary>The first release that could have ended it, whatever came of that. Until that was called, the holder was surely inside.</summary>
    public int? FirstRelease { get; set; }

    /// <summary>The release before whose call the lock cannot have been free: the one that succeeded, or else the first that may have.</summary>
    public int? Release { get; set; }

    /// <summary>The last release that failed, while no other may have succeeded.</summary>
    public int? FailedRelease { get; set; }

    /// <summary>The last nested acquire or release, and the moment of it at which the holder was surely still inside.</summary>
    public (int Call, long Moment)? LastWithin { get; set; }

    /// <summary>Whether its process may still have held a reentrant lock, so that it need not have queued, nor have got a new token.</summary>
    public bool MayBeNested { get; init; }

    /// <summary>Whether its process has acquired again, and so has given it up somehow.</summary>
    public bool IsAbandoned { get; set; }
}

/// <summary>Makes holds of the acquires and releases of one key, by following each process.</summary>
internal sealed class LockCalls
{
    private readonly History history;
    private readonly bool isReentrant;
    private readonly bool isSharedByDefault;
    private readonly bool hasTokens;
    private readonly Dictionary<int, Holder> holders = [];

    /// <summary>An acquire that names no mode is exclusive, unless it <paramref name="isSharedByDefault"/>.</summary>
    public LockCalls(History history, int[] calls, bool isReentrant, bool isSharedByDefault)
    {
        (this.history, this.isReentrant, this.isSharedByDefault) = (history, isReentrant, isSharedByDefault);
        var words = new Vocabulary(history, "a lock", "acquire", "release");
        foreach (var call in calls)
        {
            if (!holders.TryGetValue(history[call].Process, out var holder))
                holders[history[call].Process] = holder = new();
            if (history[call] is { Outcome: CallOutcome.Ok, Result: ValueTable.False })
                throw history.Refusal(
                    call,
                    $"this {words.OperationOf(call)} is ok, but returns false; write type fail if it had no effect",
                    atReturn: true
                );
            if (words.OperationOf(call) == "acquire")
                Acquire(call, holder);
            else
                Release(call, holder);
        }

        hasTokens = Holds.Exists(hold => history[hold.Acquire].Result != history[hold.Acquire].Argument && NumberFrom(hold) is not null);
    }

    /// <summary>Those of each process are in its own order.</summary>
    public List<RecordedHold> Holds { get; } = [];

    /// <summary>
    /// Releases that succeeded with no sure hold before them. Each has the mode of the acquire of unknown outcome that accounts for it, or null.
    /// </summary>
    public List<(int Release, bool? IsShared)> StrayReleases { get; } = [];

    /// <summary>The first release that could end any of several holds. It is taken for the one that asks least of the lock.</summary>
    public int? DoubtfulRelease { get; private set; }

    /// <summary>Where acquires return tokens, the first that returns something else.</summary>
    public int? OddToken =>
        hasTokens ? Holds.Find(hold => history[hold.Acquire].Result != ValueTable.Null && NumberFrom(hold) is null)?.Acquire : null;

    /// <summary>The whole number that an acquire returns, unless all acquires only repeat their arguments.</summary>
    public Int128? TokenOf(RecordedHold hold) => hasTokens ? NumberFrom(hold) : null;

    private Int128? NumberFrom(RecordedHold hold) =>
        history[hold.Acquire].Result is not ValueTable.Null and var result
        && Int128.TryParse(history.Values.TextOf(result), NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var token)
            ? token
            : null;

    private void Acquire(int call, Holder holder)
    {
        var mode = history[call].Mode;
        var isShared =
            mode == ValueTable.Null
                ? isSharedByDefault
                : LockModes.IsShared(history.Values.TextOf(mode))
                    ?? throw history.Refusal(call, $"the mode {history.Values.Show(mode)} is neither shared nor exclusive");
        if (history[call].Outcome == CallOutcome.Unknown)
        {
            holder.Unconfirmed.Add(isShared);

            // If it took effect, the earlier hold was abandoned.
            holder.Hold = !isReentrant && holder.Hold is { FirstRelease: null } ? null : holder.Hold;
        }

        if (history[call].Outcome != CallOutcome.Ok)
            return;
        if (isReentrant && holder.Hold is { FirstRelease: null } outer)
        {
            if (outer.IsShared && !isShared)
                throw history.Refusal(
                    call,
                    $"this exclusive acquire lies within the shared hold from line {history[outer.Acquire].Line}, and upgrades cannot be judged"
                );
            (holder.SureDepth, holder.MostDepth) = (holder.SureDepth + 1, holder.MostDepth + 1);
            outer.LastWithin = (call, history[call].End);
            holder.NestedAreShared.Push(isShared);
            return;
        }

        // With a release in doubt, a reentrant lock may still count the earlier hold, and a further release is then no stray one.
        holder.Hold?.IsAbandoned = true;
        holder.MayBeDeeper = isReentrant && holder.MostDepth > 0;
        var hold = new RecordedHold(call, isShared) { MayBeNested = holder.MayBeDeeper || isReentrant && holder.Unconfirmed.Count > 0 };
        (holder.Hold, holder.SureDepth, holder.MostDepth) = (hold, 1, isReentrant ? holder.MostDepth + 1 : 1);
        Holds.Add(holder.Hold);
    }

    private void Release(int call, Holder holder)
    {
        var outcome = history[call].Outcome;
        if (holder.Hold is not { } hold)
        {
            if (outcome == CallOutcome.Ok)
                AddStray(call, holder, orOfHold: null);
            return;
        }

        holder.SureDepth--;
        holder.MostDepth -= outcome == CallOutcome.Ok ? 1 : 0;
        if (
            holder.NestedAreShared.TryPop(out var isShared)
            && isShared
            && LockModes.IsShared(history.Values.TextOf(history[call].Mode)) == false
        )
            throw history.Refusal(call, "this ends an exclusive hold before the shared one within it, and downgrades cannot be judged");
        if (holder.SureDepth > 0)
        {
            hold.LastWithin = (call, history[call].Begin);

            // The hold is then one deeper than its caller may think, and no later release can be told to end it.
            if (outcome == CallOutcome.Fail)
                DoubtfulRelease ??= call;
            return;
        }

        if (holder.MayBeDeeper && holder.MostDepth == 0)
            DoubtfulRelease ??= call;
        hold.FirstRelease ??= call;
        if (outcome == CallOutcome.Fail)
            hold.FailedRelease = call;
        else if (holder.MostDepth > 0)
            hold.Release ??= call;
        else
        {
            // An acquire of unknown outcome may account for this release, if an earlier release of unknown outcome ended the hold.
            if (hold.Release is not null && holder.Unconfirmed.Count > 0)
                AddStray(call, holder, hold.IsShared);
            else
                hold.Release = call;
            holder.Hold = null;
        }
    }

    /// <summary>A release that may instead have ended a hold, whose mode is <paramref name="orOfHold"/>, uses up no acquire for certain.</summary>
    private void AddStray(int call, Holder holder, bool? orOfHold)
    {
        var modes = holder.Unconfirmed.Select(isShared => (bool?)isShared).Append(orOfHold).OfType<bool>().Distinct().ToList();
        StrayReleases.Add((call, modes.Count == 0 ? null : modes.Contains(true)));
        if (modes.Count > 1)
            DoubtfulRelease ??= call;
        if (orOfHold is null && !holder.Unconfirmed.Remove(false))
            holder.Unconfirmed.Remove(true);
    }

    private sealed class Holder
    {
        public RecordedHold? Hold { get; set; }

        /// <summary>How many releases may be called before the one that could end the hold, and how many may succeed at most.</summary>
        public int SureDepth { get; set; }

        public int MostDepth { get; set; }

        /// <summary>Whether an earlier hold, whose release failed or is in doubt, may still count.</summary>
        public bool MayBeDeeper { get; set; }

        public Stack<bool> NestedAreShared { get; } = [];

        /// <summary>Of each of its acquires of unknown outcome that no release has been put down to, whether it is shared.</summary>
        public List<bool> Unconfirmed { get; } = [];
    }
}

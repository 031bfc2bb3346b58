namespace Doorway.Model;

/// <summary>
/// The calls of unknown outcome that an order has let take effect, counted by kind. It is a list with the latest first, whose tail is shared
/// with other orders.
/// </summary>
internal sealed class Spending
{
    private readonly Spending? earlier;
    private readonly int kind = -1;
    private readonly int ofKind;

    /// <summary>The deadline at which the latest one took effect.</summary>
    private readonly long deadline = long.MinValue;

    private Spending() { }

    private Spending(Spending earlier, int kind, int ofKind, long deadline) =>
        (this.earlier, this.kind, this.ofKind, this.deadline, Total) = (earlier, kind, ofKind, deadline, earlier.Total + 1);

    public static Spending Nothing { get; } = new();

    public int Total { get; }

    /// <summary>One more call of a kind, which makes <paramref name="count"/> of them.</summary>
    public Spending With(int kindOfCall, int count, long now) => new(this, kindOfCall, count, now);

    /// <summary>How many there are of a kind whose first call begins at <paramref name="firstBegin"/>.</summary>
    public int CountOf(int kindOfCall, long firstBegin)
    {
        for (var each = this; each.earlier is not null && each.deadline >= firstBegin; each = each.earlier)
            if (each.kind == kindOfCall)
                return each.ofKind;
        return 0;
    }

    /// <summary>Whether it has no more of any kind than the other. <paramref name="work"/> grows by the calls that had to be compared.</summary>
    public bool IsWithin(Spending other, Dictionary<int, int> scratch, ref long work)
    {
        if (this == other || Total > other.Total)
            return this == other;
        scratch.Clear();
        for (Spending mine = this, theirs = other; mine != theirs; work++)
        {
            var isMine = mine.Total > theirs.Total;
            var counted = isMine ? mine.kind : theirs.kind;
            scratch[counted] = scratch.GetValueOrDefault(counted) + (isMine ? 1 : -1);
            (mine, theirs) = isMine ? (mine.earlier!, theirs) : (mine, theirs.earlier!);
        }

        foreach (var excess in scratch.Values)
            if (excess > 0)
                return false;
        return true;
    }
}

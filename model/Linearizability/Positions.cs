using System.Runtime.InteropServices;

namespace Doorway.Model;

/// <summary>A point that some order reaches: the calls that have taken effect, as <see cref="CallOrder"/> describes them, and the state.</summary>
internal struct Position
{
    public long State;
    public int Passed;

    /// <summary>The position before it, or -1; and the call that led here from there, or else the number of its root.</summary>
    public int Parent,
        Call;

    /// <summary>The state just after that call, before any that were taken at once.</summary>
    public long StateAfterCall;

    /// <summary>How many calls of known outcome have taken effect.</summary>
    public int Depth;

    /// <summary>How many of its ready calls the search has tried.</summary>
    public int Tried;

    /// <summary>Its number among the <see cref="Positions.Spendings"/>.</summary>
    public int Spending;
}

/// <summary>
/// The positions that a search has reached, by number. They lie in flat lists, as there may be millions, and are compared whole, so that
/// no collision of hashes can lose one.
/// </summary>
internal sealed class Positions(bool comparesSpending)
{
    private const int BytesEach = 128;
    private const int BytesOfSpending = 56;

    private readonly List<Position> all = [];

    /// <summary>The ready calls of all positions, one list after the other, and where each list begins.</summary>
    private readonly List<int> readyCalls = [];
    private readonly List<int> readyStarts = [0];

    /// <summary>By a hash, the latest position that has it; and by position, the one before it with the same hash, or -1.</summary>
    private readonly Dictionary<int, int> latest = [];
    private readonly List<int> earlier = [];
    private readonly Dictionary<int, int> scratch = [];
    private long work;

    public int Count => all.Count;

    public List<Spending> Spendings { get; } = [Spending.Nothing];

    /// <summary>How many comparisons it has taken to tell whether positions are new.</summary>
    public long Work => work;

    /// <summary>With the spare room of the lists.</summary>
    public long Bytes => (long)BytesEach * Count + 2L * sizeof(int) * readyCalls.Count + (long)BytesOfSpending * Spendings.Count;

    /// <summary>The reference lasts until the next position is added.</summary>
    public ref Position this[int number] => ref CollectionsMarshal.AsSpan(all)[number];

    public ReadOnlySpan<int> ReadyAt(int number) => CollectionsMarshal.AsSpan(readyCalls)[readyStarts[number]..readyStarts[number + 1]];

    /// <summary>
    /// Adds a position, unless there is one that differs only in having spent no more. Whatever could follow this one can follow that.
    /// </summary>
    public bool TryAdd(Position position, Spending spending, List<int> ready)
    {
        var hash = unchecked((ulong)position.State * 0x9E3779B97F4A7C15 + (ulong)position.Passed);
        foreach (var call in ready)
            hash = unchecked((hash ^ hash >> 29) * 0xBF58476D1CE4E5B9 + (ulong)call);
        var key = (int)(unchecked(hash * 0x94D049BB133111EB) >> 32);
        var head = latest.GetValueOrDefault(key, -1);
        for (var other = head; other >= 0; other = earlier[other], work++)
            if (IsAsGood(other, position, spending, ready))
                return false;
        if (Spendings[position.Spending] != spending)
        {
            position.Spending = Spendings.Count;
            Spendings.Add(spending);
        }

        latest[key] = Count;
        earlier.Add(head);
        all.Add(position);
        readyCalls.AddRange(CollectionsMarshal.AsSpan(ready));
        readyStarts.Add(readyCalls.Count);
        return true;
    }

    private bool IsAsGood(int other, in Position position, Spending spending, List<int> ready) =>
        this[other].State == position.State
        && this[other].Passed == position.Passed
        && ReadyAt(other).SequenceEqual(CollectionsMarshal.AsSpan(ready))
        && (!comparesSpending || Spendings[this[other].Spending].IsWithin(spending, scratch, ref work));
}

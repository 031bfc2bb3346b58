namespace Doorway.Model;

/// <summary>Whether a pending call has taken effect and, if so, with which result. The default is that it has not.</summary>
internal readonly record struct Effect<TResult>(bool HasHappened, TResult Result);

/// <summary>
/// A set of explanations, each of which is an abstract state and an effect for every caller. They lie in flat arrays, which are used
/// again after <see cref="Clear"/>.
/// </summary>
internal sealed class Explanations<TState, TResult>(int callers, IEqualityComparer<TState> comparer) : IEqualityComparer<int>
    where TState : notnull
{
    /// <summary>Up to this size, which is nearly always enough, a scan beats hashing.</summary>
    private const int Few = 8;

    private TState[] states = new TState[Few];
    private Effect<TResult>[] effects = new Effect<TResult>[Few * callers];
    private HashSet<int>? index;

    public int Count { get; private set; }

    public TState State(int k) => states[k];

    /// <summary>The effects of one explanation, by caller.</summary>
    public Span<Effect<TResult>> Effects(int k) => effects.AsSpan(k * callers, callers);

    public void Clear()
    {
        Count = 0;
        index = null;
    }

    /// <summary>Adds a state with the effects <paramref name="known"/>, in which that of one caller is replaced.</summary>
    public void Add(TState state, ReadOnlySpan<Effect<TResult>> known, int caller, Effect<TResult> effect)
    {
        if (Count == states.Length)
        {
            Array.Resize(ref states, Count * 2);
            Array.Resize(ref effects, Count * 2 * callers);
        }

        states[Count] = state;
        known.CopyTo(Effects(Count));
        Effects(Count)[caller] = effect;
        if (LastIsNew())
            Count++;
    }

    public bool Equals(int x, int y) => Effects(x).SequenceEqual(Effects(y)) && comparer.Equals(states[x], states[y]);

    public int GetHashCode(int k)
    {
        var hash = comparer.GetHashCode(states[k]);
        foreach (var effect in Effects(k))
            hash = unchecked(hash * 1_000_003 + effect.GetHashCode());
        return hash;
    }

    private bool LastIsNew()
    {
        if (Count >= Few)
        {
            index ??= new(Enumerable.Range(0, Count), this);
            return index.Add(Count);
        }

        for (var k = 0; k < Count; k++)
            if (Equals(k, Count))
                return false;
        return true;
    }
}

using System.Collections.Concurrent;

namespace Doorway.Checker;

/// <summary>Under a specification's view, the first state that was met with each value of it, which stands for the later ones.</summary>
internal sealed class Representatives(ReadTree<object> view)
{
    private readonly ConcurrentDictionary<object, int[]> first = [];

    /// <summary>Whether some state has been taken for another. Until then the view has hidden nothing.</summary>
    public bool HasMerged { get; private set; }

    public bool AreAlike(int[] one, int[] other) => view.Of(one).Equals(view.Of(other));

    /// <summary>Null for a state that stands for itself.</summary>
    public int[]? Of(ReadOnlySpan<int> state)
    {
        var seen = view.Of(state);
        var representative = first.GetValueOrDefault(seen) ?? first.GetOrAdd(seen, state.ToArray());
        if (state.SequenceEqual(representative))
            return null;
        HasMerged = true;
        return representative;
    }
}

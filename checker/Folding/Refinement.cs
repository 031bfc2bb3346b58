using System.Runtime.CompilerServices;

namespace Doorway.Checker;

/// <summary>An edge of a folded table: hidden steps, and then the visible one with this number.</summary>
internal readonly record struct FoldedEdge(int Shown, int Target) : IComparable<FoldedEdge>
{
    /// <summary>Both numbers in one word, which is quicker to sort and to hash.</summary>
    public long AsWord => (long)Shown << 32 | (uint)Target;

    public int CompareTo(FoldedEdge other) => Shown != other.Shown ? Shown - other.Shown : Target - other.Target;
}

/// <summary>
/// Sorts the nodes of a nondeterministic automaton into classes of bisimilar ones, by partition refinement: a class is split for as long as
/// its nodes differ in the classes that their edges lead to. It compares hashes, which can collide, so its callers test what it gives them.
/// </summary>
internal static class Refinement
{
    /// <summary>By node its class, numbered from 0 in order of appearance. Nodes of different <paramref name="kinds"/> stay apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int[] Classes(SectionKind[] kinds, List<FoldedEdge[]> edges)
    {
        var classes = Array.ConvertAll(kinds, kind => (int)kind);
        var refined = new int[kinds.Length];
        var hashes = new long[edges.Max(each => each.Length)];
        Dictionary<long, int> numbers = [];
        for (var before = -1; before < numbers.Count; (classes, refined) = (refined, classes))
        {
            before = numbers.Count;
            numbers.Clear();
            for (var node = 0; node < classes.Length; node++)
            {
                var onward = hashes.AsSpan(0, edges[node].Length);
                for (var k = 0; k < onward.Length; k++)
                    onward[k] = new FoldedEdge(edges[node][k].Shown, classes[edges[node][k].Target]).AsWord;
                onward.Sort();
                long hash = classes[node];
                for (var k = 0; k < onward.Length; k++)
                    if (k == 0 || onward[k] != onward[k - 1])
                        hash = Rng.Derive(hash, onward[k]);
                if (!numbers.TryGetValue(hash, out refined[node]))
                    numbers[hash] = refined[node] = numbers.Count;
            }
        }

        return classes;
    }
}

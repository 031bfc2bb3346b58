namespace Doorway.Model;

/// <summary>
/// Sets of the numbers below some bound, each of which has a number of its own. A set is a binary tree whose leaves are masks, and equal
/// subtrees are shared. So equal sets have the same number, and adding an element takes logarithmic time and space.
/// </summary>
internal sealed class SetStates(int elements)
{
    public const int Empty = 0;

    private const int InLeaf = 32;
    private const int BytesPerNode = 56;

    private readonly int height = (int)Math.Ceiling(Math.Log2(Math.Max(1.0, (double)elements / InLeaf)));
    private readonly List<(int Low, int High)> nodes = [(Empty, Empty)];
    private readonly Dictionary<(int Low, int High), int> numbers = new() { [(Empty, Empty)] = Empty };

    public long Bytes => (long)BytesPerNode * nodes.Count;

    public bool Contains(int set, int element)
    {
        for (var level = height; level > 0; level--)
            set = IsHigh(element, level) ? nodes[set].High : nodes[set].Low;
        return (set & BitOf(element)) != 0;
    }

    /// <summary>The set with an element, or without it.</summary>
    public int With(int set, int element, bool isIn) => With(set, element, isIn, height);

    /// <summary>The set of some elements, which are in ascending order.</summary>
    public int Of(ReadOnlySpan<int> sorted) => Of(sorted, height);

    /// <summary>The elements that are in one of two sets and not in the other, in ascending order.</summary>
    public IEnumerable<int> Differences(int one, int other) => Differences(one, other, height, first: 0);

    private static int BitOf(int element) => 1 << element % InLeaf;

    private static bool IsHigh(int element, int level) => (element / InLeaf >> level - 1 & 1) != 0;

    private int With(int set, int element, bool isIn, int level) =>
        level == 0 ? (isIn ? set | BitOf(element) : set & ~BitOf(element))
        : IsHigh(element, level) ? Node(nodes[set].Low, With(nodes[set].High, element, isIn, level - 1))
        : Node(With(nodes[set].Low, element, isIn, level - 1), nodes[set].High);

    private int Of(ReadOnlySpan<int> sorted, int level)
    {
        var (mask, low) = (0, 0);
        foreach (var element in sorted)
        {
            mask |= BitOf(element);
            low += level > 0 && !IsHigh(element, level) ? 1 : 0;
        }

        return level == 0 || sorted.IsEmpty ? mask : Node(Of(sorted[..low], level - 1), Of(sorted[low..], level - 1));
    }

    private IEnumerable<int> Differences(int one, int other, int level, int first) =>
        one == other ? []
        : level == 0 ? Enumerable.Range(first, InLeaf).Where(element => ((one ^ other) & BitOf(element)) != 0)
        : Enumerable
            .Range(0, 2)
            .SelectMany(half =>
                half == 0
                    ? Differences(nodes[one].Low, nodes[other].Low, level - 1, first)
                    : Differences(nodes[one].High, nodes[other].High, level - 1, first + (InLeaf << level - 1))
            );

    private int Node(int low, int high)
    {
        if (numbers.TryAdd((low, high), nodes.Count))
            nodes.Add((low, high));
        return numbers[(low, high)];
    }
}

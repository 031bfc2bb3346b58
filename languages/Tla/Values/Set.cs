using System.Text;

namespace Doorway.Languages.Tla;

/// <summary>A finite set, with its elements in order. An infinite one is never a value: its term can only be asked for members.</summary>
internal sealed class Set : Value
{
    public static readonly Set Empty = new([]);

    private const int ScannedSize = 8;
    private static readonly Set[] Ranges = [.. Enumerable.Range(0, 64).Select(count => Between(1, count))];

    private bool isComparable;

    /// <summary>The elements must be in order already, and distinct.</summary>
    public Set(Value[] elements)
    {
        Elements = elements;
        Hash = Hold(4, elements);
        IsFromOne =
            elements is [] || elements is [Integer { Number: 1 }, ..] && elements[^1] is Integer last && last.Number == elements.Length;
    }

    public Value[] Elements { get; }

    public int Count => Elements.Length;

    /// <summary>Whether it is 1..n, the domain of a sequence.</summary>
    public bool IsFromOne { get; }

    protected override int Rank => 5;

    /// <summary>Takes over the array.</summary>
    public static Set Of(Value[] values)
    {
        var isInOrder = true;
        for (var k = 1; k < values.Length && isInOrder; k++)
            isInOrder = values[k - 1].CompareTo(values[k]) < 0;
        if (isInOrder)
            return new(values);
        values.AsSpan().Sort(static (a, b) => a.CompareTo(b));
        var count = 1;
        for (var k = 1; k < values.Length; k++)
            if (!values[k].Equals(values[count - 1]))
                values[count++] = values[k];
        return new(count == values.Length ? values : values[..count]);
    }

    public static Set UpTo(int count) => count < Ranges.Length ? Ranges[count] : Between(1, count);

    public static Set Between(int low, int high)
    {
        var elements = new Value[Size(Math.Max(0, (long)high - low + 1))];
        for (var k = 0; k < elements.Length; k++)
            elements[k] = Integer.Of((long)low + k);
        return new(elements);
    }

    /// <summary>The size of something that is about to be built, if that is within the limit.</summary>
    public static int Size(double count) =>
        count <= Limits.Elements
            ? (int)count
            : throw new UnlistableException(
                $"this has {(count < 1e15 ? $"{count:N0}" : "vastly many")} elements, and at most {Limits.Elements:N0} can be listed"
            );

    /// <summary>Negative if it is no element.</summary>
    public int IndexOf(Value value)
    {
        var elements = Elements;
        if (IsFromOne)
            return value is Integer { Number: var number } && number >= 1 && number <= elements.Length ? number - 1 : -1;
        if (elements.Length > ScannedSize)
            return elements.AsSpan().BinarySearch(value);
        for (var k = 0; k < elements.Length; k++)
            if (elements[k].Equals(value))
                return k;
        return -1;
    }

    /// <summary>Throws if a value that is no element cannot be compared with some element.</summary>
    public void RequireComparableWith(Value value)
    {
        // Whatever the value cannot be compared with, it cannot be compared with a neighbour either.
        var place = value is Set or Function ? ~Elements.AsSpan().BinarySearch(value) : Count;
        if (place > 0)
            Comparability.Require(value, Elements[place - 1]);
        if (place < Count)
            Comparability.Require(value, Elements[place]);
    }

    public override void RequireComparable()
    {
        for (var k = 0; k < Count && !isComparable; k++)
        {
            Elements[k].RequireComparable();
            if (k > 0)
                Comparability.Require(Elements[k - 1], Elements[k]);
        }

        isComparable = true;
    }

    public Set Union(Set other)
    {
        if (Count == 0 || other.Count == 0)
            return Count == 0 ? other : this;
        var merged = new Value[Count + other.Count];
        var (mine, theirs, count) = (0, 0, 0);
        while (mine < Count || theirs < other.Count)
        {
            var order =
                mine == Count ? 1
                : theirs == other.Count ? -1
                : Elements[mine].CompareTo(other.Elements[theirs]);
            merged[count++] = order <= 0 ? Elements[mine++] : other.Elements[theirs++];
            theirs += order == 0 ? 1 : 0;
        }

        return count == Count ? this : new(merged[..Size(count)]);
    }

    public Set Subsets()
    {
        var subsets = new Value[Size(Math.Pow(2, Count))];
        for (var bits = 0; bits < subsets.Length; bits++)
            subsets[bits] = new Set([.. Elements.Where((_, k) => (bits >> k & 1) == 1)]);
        return Of(subsets);
    }

    /// <summary>Every function on <paramref name="keys"/> whose value at each comes from the set in its place.</summary>
    public static Set Functions(Set keys, Set[] ranges, Action<long> spend)
    {
        var functions = new Value[
            Size(Array.Exists(ranges, range => range.Count == 0) ? 0 : ranges.Aggregate(1.0, (size, range) => size * range.Count))
        ];
        spend((long)functions.Length * ranges.Length);
        for (var number = 0; number < functions.Length; number++)
        {
            var values = new Value[ranges.Length];
            for (var (k, rest) = (ranges.Length - 1, number); k >= 0; rest /= ranges[k--].Count)
                values[k] = ranges[k].Elements[rest % ranges[k].Count];
            functions[number] = new Function(keys, values);
        }

        return new(functions);
    }

    public override void Write(StringBuilder text, int most) =>
        WriteAll(text, most, ("{", ", ", "}"), Count, k => Elements[k].Write(text, most));

    protected override int CompareToAlike(Value other) => Compare(Elements, ((Set)other).Elements);
}

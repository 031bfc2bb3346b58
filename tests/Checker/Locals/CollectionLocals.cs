using System.Collections.Immutable;
using System.Runtime.InteropServices;
using static Doorway.Checker.Tests.Local;

namespace Doorway.Checker.Tests;

/// <summary>Collections that hold the same items, and yet differ.</summary>
internal static class CollectionLocals
{
    public static Local SortedSet()
    {
        var set = ImmutableSortedSet.Create(1);
        return new(
            (way, _) =>
                set =
                    way < 4 ? set.WithComparer(Order(way % 2))
                    : way == 4 ? set.Add(2)
                    : set.Remove(2),
            _ => Text(set.Add(0).Add(3))
        );
    }

    public static Local SortedMap()
    {
        var map = ImmutableSortedDictionary<int, string>.Empty.Add(1, "a");
        return new((way, _) => map = map.WithComparers(Order(way % 2), Letters(way / 3)), _ => Text(map.SetItem(1, "A").Add(2, "b")));
    }

    public static Local HashedSet()
    {
        var set = ImmutableHashSet.Create<string>();
        return new(
            (way, _) =>
                set =
                    way < 4 ? set.WithComparer(Letters(way % 2))
                    : way == 4 ? set.Add("a")
                    : set.Clear(),
            _ => $"{set.Count} {set.Add("a").Contains("A")}"
        );
    }

    public static Local HashedMap()
    {
        var map = ImmutableDictionary<string, string>.Empty.Add("k", "a");
        return new(
            (way, _) => map = map.WithComparers(Letters(way % 2), Letters(way / 3)),
            _ => $"{map.ContainsKey("K")} {map.ContainsValue("A")}"
        );
    }

    /// <summary>The order of the keys to come depends on which were removed.</summary>
    public static Local Dictionary()
    {
        Dictionary<int, int> map = new()
        {
            [0] = 0,
            [1] = 0,
            [2] = 0,
        };
        return new(
            (way, _) => _ = way < 3 ? map.Remove(way) : map.TryAdd(way - 3, 0),
            _ =>
            {
                map[8] = map[9] = 0;
                return Text(map.Keys);
            }
        );
    }

    /// <summary>All keys collide, so they keep the order in which they came.</summary>
    public static Local Collisions()
    {
        var set = ImmutableHashSet.Create<int>(EqualityComparer<int>.Create((one, other) => one == other, _ => 0));
        return new((way, _) => set = way < 4 ? set.Add(way % 3) : set.Remove(way % 3), _ => Text(set));
    }

    public static Local MutableSortedSet()
    {
        SortedSet<int> set = [1];
        return new((way, _) => set = new(way < 4 ? set : [way % 2], Order(way % 2)), _ => Text(set.Add(5) ? set : []));
    }

    public static Local Arrays()
    {
        ImmutableArray<int> one = [1],
            other = one;
        return new(
            (way, _) =>
                (one, other) = way switch
                {
                    0 => (one, one),
                    1 => (other, one.IsDefault ? one : ImmutableCollectionsMarshal.AsImmutableArray<int>([.. one])),
                    2 => (default, other),
                    3 => ([], other),
                    4 => (ImmutableCollectionsMarshal.AsImmutableArray(new int[way - 4]), other),
                    _ => ([1], [1]),
                },
            _ => $"{one == other} {one.IsDefault} {one == ImmutableArray<int>.Empty}"
        );
    }

    public static Local Stacks()
    {
        ImmutableStack<int> below = [0],
            above = below.Push(1);
        return new((way, _) => above = (way % 2 == 0 ? below : [0]).Push(way / 4), _ => $"{above.Peek()} {above.Pop() == below}");
    }

    public static Local Enumerator()
    {
        List<int> list = [1, 2];
        var cursor = list.GetEnumerator();
        return new(
            (way, _) =>
            {
                if (way < 2)
                    cursor = list.GetEnumerator();
                else if (way < 4)
                    list[0] = 1;
            },
            _ => Next(cursor)
        );
    }

    public static Local BuilderEnumerator()
    {
        var builder = ImmutableSortedDictionary.CreateBuilder<int, int>();
        IEnumerator<KeyValuePair<int, int>> cursor = builder.GetEnumerator();
        return new(
            (way, _) =>
            {
                if (way % 3 == 0)
                    cursor = builder.GetEnumerator();
                else if (way % 3 == 1 && builder.TryAdd(0, 0))
                    builder.Remove(0);
            },
            _ => Next(cursor)
        );
    }

    public static Local ListCapacity()
    {
        List<int> list = [1];
        return new((way, _) => list.Capacity = 1 + way % 3, _ => $"{list.Capacity}");
    }

    public static Local QueueCapacity()
    {
        Queue<int> queue = new([1]);
        return new((way, _) => queue.TrimExcess(1 + way % 3), _ => $"{queue.EnsureCapacity(0)}");
    }

    public static Local TreeShape()
    {
        ImmutableList<int> list = [7, 7, 7];
        return new(
            (way, _) => list = way % 2 == 0 ? list.Add(7).RemoveAt(0) : list.Insert(0, 7),
            _ => $"{list.Count} {list.BinarySearch(7)}"
        );
    }

    private static Comparer<int> Order(int way) => way == 0 ? Comparer<int>.Default : Comparer<int>.Create((one, other) => other - one);

    private static StringComparer Letters(int way) => way == 0 ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;

    private static string Next<T>(IEnumerator<T> cursor)
    {
        try
        {
            return cursor.MoveNext() ? $"{cursor.Current}" : "done";
        }
        catch (InvalidOperationException)
        {
            return "stale";
        }
    }
}

namespace Doorway.Checker.Tests;

/// <summary>Objects that are shared, or known by reference, against others with the same contents.</summary>
internal static class ObjectLocals
{
    private static readonly object[] Sentinels = [new(), new(), 0, 0, new string('a', 1), new string('a', 1)];

    private interface ICounter
    {
        int Next();
    }

    public static Local SharedLists()
    {
        List<int> one = [],
            other = [];
        return new(
            (way, _) =>
                (one, other) =
                    way % 3 == 0 ? (one, one)
                    : way % 3 == 1 ? (one, [.. one])
                    : (other, one),
            _ =>
            {
                one.Add(1);
                return $"{other.Count}";
            }
        );
    }

    /// <summary>A struct that is changed through its interface, in a box that a list may share.</summary>
    public static Local SharedBoxes()
    {
        List<ICounter> counters = [new Counter(), new Counter()];
        return new(
            (way, _) => counters[way / 3] = way % 2 == 0 ? counters[1 - way / 3] : new Counter(),
            _ => $"{counters[0].Next()} {counters[1].Next()}"
        );
    }

    public static Local SharedNumbers()
    {
        object one = 1,
            other = 1;
        return new((way, _) => other = way % 2 == 0 ? one : 1, _ => $"{one == other}");
    }

    public static Local Texts()
    {
        string one = "7",
            other = "7";
        return new(
            (way, _) =>
                (one, other) = (
                    way % 3 == 0 ? "7"
                    : way % 3 == 1 ? new('7', 1)
                    : Seven(),
                    way < 3 ? one : other
                ),
            _ => $"{ReferenceEquals(one, other)} {ReferenceEquals(one, "7")} {ReferenceEquals(one, Seven())}"
        );
    }

    public static Local StaticObjects()
    {
        object? kept = null;
        return new((way, _) => kept = Sentinels[way], _ => $"{Array.FindIndex(Sentinels, each => each == kept)}");
    }

    public static Local GenericStatics()
    {
        (object One, object Other) kept = (new(), new());
        return new(
            (way, _) => kept = (Pick<int>(way % 2), Pick<long>(way / 3)),
            _ => $"{kept.One == Pick<int>(0)} {kept.Other == Pick<long>(0)}"
        );
    }

    public static Local DomainObjects()
    {
        object? kept = null;
        return new((way, read) => kept = way < 5 ? read : new(), first => $"{kept == first}");
    }

    public static Local EmptyArrays()
    {
        int[] kept = [];
        return new((way, _) => kept = way % 2 == 0 ? [] : new int[way % 2 - 1], _ => $"{kept == Array.Empty<int>()}");
    }

    public static Local DerivedTypes()
    {
        var shape = new Shape(1);
        return new((way, _) => shape = way % 2 == 0 ? new Shape(way / 4) : new Square(way / 4), _ => $"{shape}");
    }

    public static Local Delegates()
    {
        Func<string> name = Named<string>.Name;
        return new(
            (way, _) =>
                name = way switch
                {
                    0 or 1 => Named<string>.Name,
                    2 or 3 => Named<object>.Name,
                    _ => () => $"{way}",
                },
            _ => name()
        );
    }

    public static Local Exceptions()
    {
        var thrown = new InvalidOperationException();
        return new((way, _) => thrown = new() { HResult = way % 2, Data = { [0] = way / 3 } }, _ => $"{thrown.HResult} {thrown.Data[0]}");
    }

    public static Local Domains()
    {
        var domain = Domain.Range(0, 1);
        return new((way, _) => domain = Domain.Range(way % 3, way % 3 + 1), _ => $"{domain}");
    }

    private static string Seven() => 7.ToString(System.Globalization.CultureInfo.InvariantCulture);

    private static object Pick<T>(int which) => which == 0 ? Named<T>.Left : Named<T>.Right;

    private struct Counter : ICounter
    {
        private int count;

        public int Next() => ++count;
    }

    private record Shape(int Size);

    private sealed record Square(int Size) : Shape(Size);

    private static class Named<T>
    {
        public static readonly object Left = new();
        public static readonly object Right = new();

        public static string Name() => typeof(T).Name;
    }
}

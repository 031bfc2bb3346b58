namespace Doorway.Checker.Tests;

internal enum Decider
{
    Coin,
    Choice,
    Race,
}

/// <summary>What a <see cref="LocalsProtocol"/> does, drawn from its seed. It can also be carried out with no engine.</summary>
internal sealed class LocalsPlan
{
    private readonly int forbiddenSides;
    private readonly Turn? extra;

    public LocalsPlan(int seed, Func<Local>[] kinds)
    {
        var random = new Random(seed);

        // The first kind goes by the seed, so that a short range of seeds has each.
        Kinds = [kinds[seed % kinds.Length], .. random.GetItems(kinds, random.Next(3) / 2)];
        Turn Draw(Decider decider) => new(random.Next(Kinds.Length), decider, random.Next(Local.Ways), random.Next(Local.Ways));
        var turns = random.Next(1, 5);

        // With one race at most, each sequence of sides can happen.
        var race = random.Next(2 * turns);
        Turns = [.. Enumerable.Range(0, turns).Select(k => Draw(k == race ? Decider.Race : (Decider)random.Next(2)))];
        forbiddenSides = random.Next(1 << turns);
        extra = random.Next(3) == 0 ? Draw(Decider.Choice) : null;
    }

    public Func<Local>[] Kinds { get; }

    public List<Turn> Turns { get; }

    public static Func<Local>[] PlainKinds() =>
        [
            CollectionLocals.SortedSet,
            CollectionLocals.SortedMap,
            CollectionLocals.HashedSet,
            CollectionLocals.HashedMap,
            CollectionLocals.Dictionary,
            CollectionLocals.Collisions,
            CollectionLocals.MutableSortedSet,
            CollectionLocals.Arrays,
            CollectionLocals.Stacks,
            CollectionLocals.Enumerator,
            CollectionLocals.BuilderEnumerator,
            StructLocals.OwnEquals,
            StructLocals.Floats,
            StructLocals.Decimals,
            StructLocals.Times,
            ObjectLocals.SharedLists,
            ObjectLocals.SharedBoxes,
            ObjectLocals.SharedNumbers,
            ObjectLocals.Texts,
            ObjectLocals.StaticObjects,
            ObjectLocals.GenericStatics,
            ObjectLocals.DomainObjects,
            ObjectLocals.EmptyArrays,
            ObjectLocals.DerivedTypes,
            ObjectLocals.Delegates,
            ObjectLocals.Exceptions,
            ObjectLocals.Domains,
        ];

    public static Func<Local>[] LayoutKinds() =>
        [CollectionLocals.ListCapacity, CollectionLocals.QueueCapacity, CollectionLocals.TreeShape, .. PlainKinds()];

    public static string Show(Local[] locals, object first) => Local.Text(locals.Select(local => local.Show(first)));

    public Local[] NewLocals() => Array.ConvertAll(Kinds, kind => kind());

    /// <summary>What one sequence of sides shows. If a further change follows it, maybe no execution shows that.</summary>
    public string Forbidden() => Outcome(forbiddenSides, extra);

    /// <summary>The truth, from trying every sequence of sides.</summary>
    public bool IsViolated() => Enumerable.Range(0, 1 << Turns.Count).Any(sides => Outcome(sides, null) == Forbidden());

    private string Outcome(int sides, Turn? last)
    {
        object[] tokens = [new(), new()];
        var locals = NewLocals();
        foreach (var (k, turn) in Turns.Index())
            turn.Apply(locals, sides >> k & 1, tokens[sides >> k & 1]);
        last?.Apply(locals, 0, tokens[0]);
        return Show(locals, tokens[0]);
    }

    /// <summary>Changes one of the locals in the way that belongs to the side which the decider gives.</summary>
    internal sealed record Turn(int Target, Decider Decider, int OnZero, int OnOne)
    {
        public void Apply(Local[] locals, int side, object token) => locals[Target].Change(side == 0 ? OnZero : OnOne, token);
    }
}

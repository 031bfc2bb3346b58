namespace Doorway.Languages.Tla;

/// <summary>The operators that build sets. Each can list its set, and can also tell a member without that, so the set may be infinite.</summary>
internal static class SetTerms
{
    /// <summary>The <see cref="Operation.Form"/> of <c>SUBSET S</c>.</summary>
    public const string PowerSet = "SUBSET";

    public static UnlistableException Endless(string name) =>
        new($"{name} is infinite, and cannot be listed; put a finite set in its place in the configuration, as in {name} <- Finite{name}");

    public static Term Union(Place at, Term[] sets) =>
        new Operation(
            at,
            sets,
            (frame, x) => x[0].SetOf(frame).Union(x[1].SetOf(frame)),
            (frame, x, value) => x[0].Contains(frame, value) || x[1].Contains(frame, value)
        );

    // Whichever side is not known to be infinite is listed.
    public static Term Intersection(Place at, Term[] sets) =>
        new Operation(
            at,
            sets[0].Core is Operation { Form: "Nat" or "Int" or "Seq" } ? [sets[1], sets[0]] : sets,
            (frame, x) => Keep(frame, x, wanted: true),
            (frame, x, value) => x[0].Contains(frame, value) && x[1].Contains(frame, value)
        );

    public static Term Difference(Place at, Term[] sets) =>
        new Operation(
            at,
            sets,
            (frame, x) => Keep(frame, x, wanted: false),
            (frame, x, value) => x[0].Contains(frame, value) && !x[1].Contains(frame, value)
        );

    public static Term Interval(Place at, Term[] ends) =>
        new Operation(
            at,
            ends,
            (frame, x) =>
                (x[0].NumberOf(frame), x[1].NumberOf(frame)) is var (low, high) && low == 1
                    ? Set.UpTo(Math.Max(0, high))
                    : Set.Between(low, high),
            (frame, x, value) =>
                value is Integer { Number: var number }
                    ? x[0].NumberOf(frame) <= number && number <= x[1].NumberOf(frame)
                    : x[0].NumberOf(frame) <= x[1].NumberOf(frame) && frame.Comparability.Stranger(value, "an integer")
        )
        {
            Form = "..",
        };

    public static Term Subsets(Place at, Term set) =>
        new Operation(
            at,
            [set],
            (frame, x) => x[0].SetOf(frame).Subsets(),
            (frame, x, value) => value is Set subset ? HasAll(frame, x[0], subset.Elements) : frame.Comparability.Stranger(value, "a set")
        )
        {
            Form = PowerSet,
        };

    public static Term UnionOfAll(Place at, Term sets) =>
        new Operation(
            at,
            [sets],
            (frame, x) =>
            {
                var parts = Array.ConvertAll(x[0].SetOf(frame).Elements, each =>
                    each as Set ?? throw new TlaException($"UNION needs sets, and has {each.Quoted}")
                );
                frame.Spend(parts.Sum(part => (long)part.Count));
                var union = Set.Of([.. parts.SelectMany(part => part.Elements)]);
                Set.Size(union.Count);
                return union;
            },
            sets.Core switch
            {
                Map map => (frame, _, value) => map.SomeContains(frame, value),
                Operation { Form: Forms.Set } listed => (frame, _, value) => listed.Parts.Any(part => part.Contains(frame, value)),
                _ => null,
            }
        )
        {
            Form = sets.Core is Map or Operation { Form: Forms.Set } ? "UNION" : null,
        };

    public static Term Sequences(Place at, Term[] set) =>
        new Operation(
            at,
            set,
            (frame, x) => x[0].SetOf(frame).Count == 0 ? new Set([Function.Tuple()]) : throw Endless("Seq"),
            (frame, x, value) =>
                value is Function sequence
                    ? sequence.Keys.IsFromOne && HasAll(frame, x[0], sequence.Values)
                    : frame.Comparability.Stranger(value, "a sequence")
        )
        {
            Form = "Seq",
        };

    public static Term Functions(Place at, Term[] sets) =>
        new Operation(
            at,
            sets,
            (frame, x) =>
                x[0].SetOf(frame) is var keys
                    ? Set.Functions(keys, keys.Count == 0 ? [] : [.. Enumerable.Repeat(x[1].SetOf(frame), keys.Count)], work =>
                        frame.Spend(work)
                    )
                    : null!,
            (frame, x, value) =>
                value is Function function
                    ? function.Keys.Equals(x[0].SetOf(frame)) && HasAll(frame, x[1], function.Values)
                    : frame.Comparability.Stranger(value, "a function")
        )
        {
            Form = Forms.Functions,
        };

    public static Term Product(Place at, Term[] sets) => WithRanges(at, Set.UpTo(sets.Length), sets);

    public static Term Records(Place at, Term[] fields)
    {
        var (keys, sets) = Sorted(at, fields);
        return WithRanges(at, keys, sets);
    }

    public static Term Record(Place at, Term[] fields)
    {
        var (keys, values) = Sorted(at, fields);
        return new Operation(at, values, (frame, x) => new Function(keys, Array.ConvertAll(x, each => each.Eval(frame))));
    }

    private static Operation WithRanges(Place at, Set keys, Term[] sets) =>
        new(
            at,
            sets,
            (frame, x) => Set.Functions(keys, Array.ConvertAll(x, each => each.SetOf(frame)), work => frame.Spend(work)),
            (frame, x, value) =>
                value is Function function
                    ? function.Keys.Equals(keys) && HasEach(frame, x, function.Values)
                    : frame.Comparability.Stranger(value, keys.IsFromOne ? "a tuple" : "a record")
        )
        {
            Form = Forms.Records,
            Fields = keys,
        };

    private static (Set Keys, Term[] Terms) Sorted(Place at, Term[] fields)
    {
        var pairs = fields.Chunk(2).Select(pair => (Key: ((Literal)pair[0]).Value, Term: pair[1])).OrderBy(pair => pair.Key).ToArray();
        var keys = Set.Of(Array.ConvertAll(pairs, pair => pair.Key));
        return keys.Count == pairs.Length
            ? (keys, Array.ConvertAll(pairs, pair => pair.Term))
            : throw at.Error("this record has a field twice");
    }

    private static Set Keep(Frame frame, Term[] sets, bool wanted)
    {
        var all = sets[0].SetOf(frame);
        var other = sets[1].IsDescribed ? null : sets[1].SetOf(frame);
        frame.Spend(all.Count);
        var kept = Array.FindAll(all.Elements, element => Has(frame, sets[1], other, element) == wanted);
        return kept.Length == all.Count ? all : new(kept);
    }

    /// <summary>Asks the <paramref name="listed"/> elements of a set, if they are at hand, and otherwise its description.</summary>
    private static bool Has(Frame frame, Term set, Set? listed, Value value) =>
        listed is null ? set.Contains(frame, value) : frame.Comparability.IsIn(value, listed);

    // A field that is plainly outside its set settles it, though another has no answer.
    private static bool HasEach(Frame frame, Term[] sets, Value[] values)
    {
        TlaException? unanswered = null;
        for (var k = 0; k < sets.Length; k++)
        {
            try
            {
                if (!sets[k].Contains(frame, values[k]))
                    return false;
            }
            catch (TlaException thrown) when (frame.Work >= 0)
            {
                unanswered ??= thrown;
            }
        }

        return unanswered is null ? true : throw unanswered;
    }

    private static bool HasAll(Frame frame, Term set, Value[] values)
    {
        var listed = set.IsDescribed || values.Length == 0 ? null : set.SetOf(frame);
        frame.Spend(values.Length, set.Place);
        foreach (var value in values)
            if (!Has(frame, set, listed, value))
                return false;
        return true;
    }
}

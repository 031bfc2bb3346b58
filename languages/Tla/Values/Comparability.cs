namespace Doorway.Languages.Tla;

/// <summary>
/// TLA+ does not say whether 1 equals "a", so an answer that depends on it is an error, as in TLC. A model value differs from all else.
/// </summary>
/// <param name="isStrict">
/// If not, only an equation between two kinds of value is an error, and elsewhere different kinds simply differ. Traces of the first
/// <see cref="Edition"/> were recorded so.
/// </param>
internal sealed class Comparability(bool isStrict)
{
    /// <summary>Throws if two different values could be told apart only by comparing parts of different kinds.</summary>
    public static void Require(Value one, Value other)
    {
        if (Clash(one, other) is not var (part, otherPart))
            return;
        var within = ReferenceEquals(part, one) ? "" : $", in {one.Quoted} and {other.Quoted}";
        throw new TlaException($"{part.Quoted} cannot be compared with {otherPart.Quoted}{within}");
    }

    public bool AreEqual(Value one, Value other)
    {
        if (one.Equals(other))
            return true;
        if (isStrict || one.GetType() != other.GetType())
            Require(one, other);
        return false;
    }

    public bool IsIn(Value value, Set set)
    {
        if (set.IndexOf(value) >= 0)
            return true;
        if (isStrict)
            set.RequireComparableWith(value);
        return false;
    }

    /// <inheritdoc cref="Value.RequireComparable"/>
    public void RequireWithin(Value value)
    {
        if (isStrict)
            value.RequireComparable();
    }

    /// <summary>The answer of a set, whose elements are all of one <paramref name="kind"/>, to a value of another.</summary>
    public bool Stranger(Value value, string kind) =>
        !isStrict || value is Word { IsModelValue: true }
            ? false
            : throw new TlaException($"{value.Quoted} cannot be compared with {kind}");

    private static (Value, Value)? Clash(Value one, Value other) =>
        (one, other) switch
        {
            (Word { IsModelValue: true }, _) or (_, Word { IsModelValue: true }) => null,
            (Set some, Set others) => FirstClash(some.Elements, others.Elements),
            (Function some, Function others) when !some.Keys.Equals(others.Keys) => Clash(some.Keys, others.Keys),
            (Function { Keys.IsFromOne: true } some, Function others) => FirstClash(some.Values, others.Values),
            (Function some, Function others) => OnlyClashes(some.Values, others.Values),
            _ => one.GetType() == other.GetType() ? null : (one, other),
        };

    private static (Value, Value)? FirstClash(Value[] some, Value[] others)
    {
        for (var k = 0; k < some.Length && some.Length == others.Length; k++)
            if (!some[k].Equals(others[k]))
                return Clash(some[k], others[k]);
        return null;
    }

    // Fields have no order, so any one that plainly differs settles it.
    private static (Value, Value)? OnlyClashes(Value[] some, Value[] others)
    {
        (Value, Value)? first = null;
        for (var k = 0; k < some.Length; k++)
        {
            if (some[k].Equals(others[k]))
                continue;
            if (Clash(some[k], others[k]) is not { } clash)
                return null;
            first ??= clash;
        }

        return first;
    }
}

namespace Doorway.Model;

/// <summary>Takes two states of a sequential specification for one only if no meaning could tell them apart, whatever their type.</summary>
internal sealed class StateComparer<T>(Distinctions distinctions) : IEqualityComparer<T>
{
    [ThreadStatic]
    private static Fingerprint? fingerprint;

    /// <summary>This comparer, or the type's own where that is as exact, as it is much quicker.</summary>
    public IEqualityComparer<T> Quickest =>
        ValueEquality.IsExact(typeof(T), textsByValue: !distinctions.ComparesTexts) ? EqualityComparer<T>.Default : this;

    /// <summary>Whether the type leaves open that a state can be changed in place, as one of a derived type may.</summary>
    /// <exception cref="ProtocolException">
    /// The type can be changed in place, so that trying one order of calls would spoil the next.
    /// </exception>
    public static bool MayChange()
    {
        HashSet<Type> parts = [];
        RequireImmutable(typeof(T), parts);
        return parts.Any(part => !part.IsSealed);
    }

    public long[] Spell(T? state)
    {
        fingerprint ??= new();
        fingerprint.Distinctions = distinctions;
        return fingerprint.Of([state], default);
    }

    public bool Equals(T? x, T? y) => ContentComparer.Comparer.Equals(Spell(x), Spell(y));

    public int GetHashCode(T state) => ContentComparer.Comparer.GetHashCode(Spell(state));

    private static void RequireImmutable(Type type, HashSet<Type> seen)
    {
        if (type.IsPrimitive || type.IsEnum || type == typeof(string) || seen.Contains(type))
            return;
        seen.Add(type);
        var isCollection = Fingerprint.IsImmutableCollection(type);
        var fields = Array.ConvertAll(ValueShape.Of(type)?.Fields ?? [], each => each.Field);
        var isMutable = !type.IsValueType && (ValueShape.Of(type)?.Items is not null || Array.Exists(fields, field => !field.IsInitOnly));
        if (type.IsArray || !isCollection && isMutable)
            throw ProtocolException.Here(
                $"a specification's state must be immutable, and {type.PlainName()} is not; "
                    + "use tuples, records and System.Collections.Immutable"
            );
        foreach (var part in isCollection ? type.GetGenericArguments() : fields.Select(field => field.FieldType))
            RequireImmutable(part, seen);
    }
}

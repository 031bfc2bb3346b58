namespace Doorway.Model;

/// <summary>Compares the states of a sequential specification by value, whatever their type.</summary>
internal sealed class StateComparer<T> : IEqualityComparer<T>
{
    /// <exception cref="ProtocolException">
    /// The type can be changed in place, so that trying one order of calls would spoil the next.
    /// </exception>
    public static IEqualityComparer<T> Create() => IsFlat(typeof(T), []) ? EqualityComparer<T>.Default : new StateComparer<T>();

    public bool Equals(T? x, T? y) => ByContent.Comparer.Equals(Spell(x), Spell(y));

    public int GetHashCode(T state) => ByContent.Comparer.GetHashCode(Spell(state));

    private static long[] Spell(T? state) => new Fingerprint().Of([state], default);

    // Whether the type's own equality is by value, and quick.
    private static bool IsFlat(Type type, HashSet<Type> seen)
    {
        if (type.IsPrimitive || type.IsEnum || type == typeof(string))
            return true;
        if (!seen.Add(type))
            return false;
        var fields = Fingerprint.Fields(type) ?? [];
        var isCollection = Fingerprint.IsImmutableCollection(type);
        if (type.IsArray || !isCollection && !type.IsValueType && Array.Exists(fields, field => !field.IsInitOnly))
            throw ProtocolException.Here(
                $"a specification's state must be immutable, and {type.PlainName()} is not; "
                    + "use tuples, records and System.Collections.Immutable"
            );
        var parts = (isCollection ? type.GetGenericArguments() : fields.Select(field => field.FieldType))
            .Select(part => IsFlat(part, seen))
            .ToList();
        return !isCollection && type.IsValueType && !parts.Contains(false);
    }
}

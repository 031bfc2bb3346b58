using System.Reflection;

namespace Doorway.Model;

/// <summary>
/// A hash table is compared without the hash codes that it stores, as they can differ between replays. That is right only while
/// each key still has the code under which it was put in.
/// </summary>
internal static class HashedKeys
{
    /// <summary>A test that no key of such a table has changed, or null if the type is no hash table or its keys cannot change.</summary>
    public static Func<object, bool>? TestFor(Type type)
    {
        var test = (type.Namespace, type.PlainName()) switch
        {
            ("System.Collections.Generic", "HashSet") or ("System.Collections.Immutable", "ImmutableHashSet") => nameof(FindsItems),
            ("System.Collections.Generic", "Dictionary") or ("System.Collections.Immutable", "ImmutableDictionary") => nameof(FindsKeys),
            _ => null,
        };
        if (test is null || ValueEquality.IsExact(type.GenericTypeArguments[0], textsByValue: true))
            return null;
        var comparer = type.GetProperty("Comparer") ?? type.GetProperty("KeyComparer")!;
        var finds = typeof(HashedKeys)
            .GetMethod(test, BindingFlags.Static | BindingFlags.NonPublic)!
            .MakeGenericMethod(type.GenericTypeArguments)
            .CreateDelegate<Func<object, object, bool>>();
        return table => finds(table, comparer.GetValue(table)!);
    }

    private static bool FindsItems<T>(object table, object comparer) =>
        FindsEach((ICollection<T>)table, ((ICollection<T>)table).Contains, comparer);

    private static bool FindsKeys<TKey, TValue>(object table, object comparer) =>
        FindsEach(((IReadOnlyDictionary<TKey, TValue>)table).Keys, ((IReadOnlyDictionary<TKey, TValue>)table).ContainsKey, comparer);

    // A key that has become equal to another is found too, but in the other's place.
    private static bool FindsEach<T>(IEnumerable<T> keys, Func<T, bool> contains, object comparer)
    {
        try
        {
            return keys.All(contains) && keys.Distinct((IEqualityComparer<T>)comparer).Count() == keys.Count();
        }
        catch (Exception thrown) when (thrown is not BadInputException)
        {
            return false;
        }
    }
}

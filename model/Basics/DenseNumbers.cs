namespace Doorway.Model;

internal static class DenseNumbers
{
    /// <summary>The number of a key. Keys are numbered from 0, in the order in which they are first asked for.</summary>
    public static int NumberOf<TKey>(this Dictionary<TKey, int> numbers, TKey key)
        where TKey : notnull => numbers.TryAdd(key, numbers.Count) ? numbers.Count - 1 : numbers[key];
}

using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace Doorway.Checker;

/// <summary>Remembers answers by a number. Any thread may read while one, under a lock, writes.</summary>
internal struct Memo<T>()
    where T : class
{
    /// <summary>Above this, numbers are too thinly used for an array each.</summary>
    private const int MostDense = 256;

    private T?[] dense = [];
    private ConcurrentDictionary<int, T>? sparse;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly T? Find(int key)
    {
        var known = dense;
        return (uint)key < (uint)known.Length ? known[key]
            : sparse is not null && sparse.TryGetValue(key, out var value) ? value
            : null;
    }

    public T Add(int key, T value)
    {
        if (key >= MostDense)
            return (sparse ??= new(concurrencyLevel: 1, capacity: 4))[key] = value;
        if (key >= dense.Length)
            Array.Resize(ref dense, Math.Min(MostDense, key * 2 + 1));
        return dense[key] = value;
    }
}

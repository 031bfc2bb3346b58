using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Doorway.Checker;

/// <summary>States of any number of words. One word is by far the most common, and skips the loops.</summary>
internal static unsafe class Packed
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Copy(ulong* from, ulong* to, int words)
    {
        to[0] = from[0];
        for (var k = 1; k < words; k++) to[k] = from[k];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AreEqual(ulong* a, ulong* b, int words)
    {
        var difference = a[0] ^ b[0];
        for (var k = 1; k < words; k++) difference |= a[k] ^ b[k];
        return difference == 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Hash(ulong* state, int words)
    {
        var hash = Mix(state[0]);
        for (var k = 1; k < words; k++) hash = Mix(hash + state[k]);
        return hash;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Mix(ulong z)
    {
        z *= 0x9E3779B97F4A7C15;
        return (z ^ z >> 32) * 0xD6E8FEB86659FD93;
    }
}

/// <summary>States end to end, outside the managed heap: growing leaves no garbage, and untouched room costs no memory.</summary>
internal unsafe struct StateList
{
    public ulong* Items;
    public int Count;
    private int capacity;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ulong* state, int words, Budget budget)
    {
        if (Count == capacity) Grow(words, budget);
        var end = Items + (long)Count++ * words;
        Packed.Copy(state, end, words);
        Prefetching.Load(end + Prefetching.Lookahead * words);
    }

    public void Free(int words, Budget budget)
    {
        NativeMemory.Free(Items);
        budget.Reserve(-(long)capacity * words * sizeof(ulong));
        this = default;
    }

    private void Grow(int words, Budget budget)
    {
        var more = Math.Max(64, capacity / 2);
        budget.Reserve((long)more * words * sizeof(ulong));
        Items = (ulong*)NativeMemory.Realloc(Items, (nuint)((long)(capacity + more) * words * sizeof(ulong)));
        capacity += more;
    }
}

using System.Runtime.CompilerServices;

namespace Doorway.Checker;

/// <summary>States of any number of words. One word is by far the most common, and skips the loops.</summary>
internal static unsafe class PackedState
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Copy(ulong* from, ulong* to, int words)
    {
        to[0] = from[0];
        for (var k = 1; k < words; k++)
            to[k] = from[k];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AreEqual(ulong* a, ulong* b, int words)
    {
        var difference = a[0] ^ b[0];
        for (var k = 1; k < words; k++)
            difference |= a[k] ^ b[k];
        return difference == 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Hash(ulong* state, int words)
    {
        var hash = Mix(state[0]);
        for (var k = 1; k < words; k++)
            hash = Mix(hash + state[k]);
        return hash;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Mix(ulong z)
    {
        z *= 0x9E3779B97F4A7C15;
        return (z ^ z >> 32) * 0xD6E8FEB86659FD93;
    }
}

/// <summary>A number of words. Code that is generic in it is compiled for that number alone, without inner loops, and only once it is needed.</summary>
internal interface IWidth
{
    static abstract int Of(int words);
}

internal struct TwoWords : IWidth
{
    public static int Of(int words) => 2;
}

internal struct ThreeWords : IWidth
{
    public static int Of(int words) => 3;
}

internal struct AnyWords : IWidth
{
    public static int Of(int words) => words;
}

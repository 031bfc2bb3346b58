using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace Doorway.Checker;

/// <summary>A search reads its memory at random, and would otherwise spend most of its time waiting for it.</summary>
internal static unsafe class Prefetching
{
    /// <summary>How many look-ups ahead of its use a bucket is asked for.</summary>
    public const int Lookahead = 16;

    /// <summary>Only a hint: the address is never read, so it may be stale.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Load(void* address)
    {
        if (Sse.IsSupported)
            Sse.Prefetch0(address);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Load<T>(ref T element) => Load(Unsafe.AsPointer(ref element));
}

using System.Numerics;

namespace Doorway.Model;

/// <summary>An immutable set of any number of callers, with a bit for each. The first 64 have a word of their own, and cost no allocation.</summary>
internal readonly record struct CallerSet(ulong First, BigInteger Rest)
{
    private const int InFirst = 64;

    public bool Contains(int caller) => caller < InFirst ? (First >> caller & 1) != 0 : !(Rest & BitOf(caller)).IsZero;

    public CallerSet With(int caller) => caller < InFirst ? new(First | 1UL << caller, Rest) : new(First, Rest | BitOf(caller));

    public CallerSet Without(int caller) => caller < InFirst ? new(First & ~(1UL << caller), Rest) : new(First, Rest & ~BitOf(caller));

    private static BigInteger BitOf(int caller) => BigInteger.One << (caller - InFirst);
}

using System.Runtime.CompilerServices;

namespace Doorway.Checker;

/// <summary>A state's id is its position in its shard, and then the shard's number, in one int.</summary>
internal static class StateId
{
    public const int MostPositions = int.MaxValue >> Shard.Bits;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Of(int shard, int position) => (position << Shard.Bits) | shard;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int ShardOf(int id) => id & (Shard.PerSearch - 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int PositionOf(int id) => id >> Shard.Bits;
}

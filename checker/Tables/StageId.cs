using System.Runtime.CompilerServices;

namespace Doorway.Checker;

/// <summary>
/// Where a process's node is named by a number, a stage can stand in its place. Nodes are numbered from 0 upwards and stages from -1
/// downwards, so that a search, and the messages between its parts, need only one int for either.
/// </summary>
internal static class StageId
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsStage(int nodeOrStage) => nodeOrStage < 0;

    /// <summary>The id of the stage at this index in a list of stages.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Of(int index) => ~index;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int IndexOf(int stage) => ~stage;
}

using System.Runtime.CompilerServices;

namespace Doorway.Checker;

/// <summary>The permutation in which two processes change places.</summary>
internal readonly record struct ProcessSwap(int A, int B)
{
    /// <summary>The swap that has this <see cref="NumberAmong"/> so many processes.</summary>
    public static ProcessSwap Numbered(int number, int processes) => new(number / processes, number % processes);

    /// <summary>Its place in a table of all swaps. That is below the square of the number of processes, and the same for either order of the two.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int NumberAmong(int processes) => Math.Min(A, B) * processes + Math.Max(A, B);

    public int ImageOf(int process) =>
        process == A ? B
        : process == B ? A
        : process;
}

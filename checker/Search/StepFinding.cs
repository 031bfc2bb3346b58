using System.Runtime.CompilerServices;

namespace Doorway.Checker;

/// <summary>A search keeps no steps. These find one again, by expanding the state before it.</summary>
internal static unsafe class StepFinding
{
    /// <summary>A choice that leads from one state to another by a move that <paramref name="suits"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Choice? ChoiceBetween(this ISuccessorFunction space, ulong* from, ulong* to, Func<Move, bool>? suits = null)
    {
        var next = stackalloc ulong[space.Words];
        var finder = new Finder(to, suits);
        space.Expand(from, next, ref finder);
        return finder.Choice;
    }

    /// <summary>The first step from a state in which monitors find something. There must be one.</summary>
    public static (List<Finding> Findings, Choice Choice) FindingFrom(this ISuccessorFunction space, ulong* from)
    {
        var next = stackalloc ulong[space.Words];
        var finder = new Finder(from, _ => false);
        space.Expand(from, next, ref finder);
        return finder.FirstFinding!.Value;
    }

    private struct Finder(ulong* goal, Func<Move, bool>? suits) : ISuccessors
    {
        public Choice? Choice { get; private set; }

        public (List<Finding>, Choice)? FirstFinding { get; private set; }

        public void Add(ulong* next, int words, in Move move)
        {
            if (PackedState.AreEqual(next, goal, words) && suits?.Invoke(move) != false)
                Choice ??= move.Choice;
        }

        public void Found(List<Finding> findings, in Move move) => FirstFinding ??= (findings, move.Choice);
    }
}

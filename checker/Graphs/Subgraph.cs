using System.Runtime.CompilerServices;

namespace Doorway.Checker;

/// <summary>A part of a state graph: some states, and the arcs between them without the <paramref name="Barred"/> traits.</summary>
internal readonly record struct Subgraph(StateGraph Whole, bool[] States, MoveTraits Barred = MoveTraits.None) : IGraph<Arc>
{
    /// <summary>If set, only this process's arcs are barred.</summary>
    public int? Only { get; init; }

    /// <summary>By state, the processes whose arcs are left out altogether.</summary>
    public ProcessSet[]? Disabled { get; init; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Arc> From(int node) => Whole.From(node);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Admits(int from, Arc arc) =>
        !(arc.Has(Barred) && (Only is not { } only || arc.Mover == Mover.Process(only)))
        && (Disabled is null || !arc.Mover.IsAmong(Disabled[from]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int TargetOf(Arc arc) => arc.Target;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(int node, ref int mark)
    {
        Prefetching.Load(ref mark);
        Whole.PrefetchArcsOf(node);
    }

    /// <summary>Whether an arc is admitted, and leads to one of the states.</summary>
    public bool Keeps(int from, Arc arc) => States[arc.Target] && Admits(from, arc);

    public Components<Subgraph, Arc> Components() => new(this, States, Whole.Tables.Budget);

    /// <summary>The cycles that are fair to the processes and the medium, unless other <paramref name="conditions"/> are given.</summary>
    public FairCycles<Subgraph, Arc> FairCycles(List<CycleCondition<Arc>>? conditions = null, bool keepsAll = false) =>
        new(this, States, conditions ?? ProtocolFairness.Of(Whole), Whole.Tables.Budget, keepsAll);

    /// <summary>
    /// The components in which a scheduler can stay however the coins fall, because it never flips one that might lead out. Those with a
    /// cycle are the maximal end components of a Markov decision process. Their graph lacks the coins that are not to be flipped.
    /// </summary>
    public Components<Subgraph, Arc> EndComponents()
    {
        var disabled = new ProcessSet[Whole.Size];
        while (true)
        {
            var found = (this with { Disabled = disabled }).Components();
            var changed = false;
            for (var state = 0; state < Whole.Size; state++)
            {
                if (!States[state])
                    continue;
                foreach (var arc in From(state))
                {
                    if (!arc.Has(MoveTraits.Coin) || arc.Mover.IsAmong(disabled[state]) || found.IsInner(state, arc))
                        continue;
                    disabled[state].Add(arc.Mover.Number);
                    changed = true;
                }
            }

            if (!changed)
                return found;
        }
    }
}

using System.Runtime.CompilerServices;

namespace Doorway.Checker;

/// <summary>A specification's relation as one search sees it, with its states packed in that search's layout.</summary>
internal sealed unsafe class RelationSource(RelationSystem system, StateLayout layout) : ISearchSource, ISuccessorFunction
{
    public SearchTables Tables => system.Tables;

    public StateLayout Layout => layout;

    public ISuccessorFunction Successors => this;

    public int Words => layout.Words;

    public IEnumerable<int[]> Beginnings() => system.Beginnings();

    // Whatever is wrong with a state is found when it is expanded.
    public List<Finding>? Pack(int[] parts, ulong* state)
    {
        layout.Pack(parts, state);
        return null;
    }

    public Route RouteOf(int[] beginning, List<Choice> prefix, List<Choice>? loop = null) => system.RouteOf(beginning, prefix, loop);

    public void Expand<T>(ulong* state, ulong* next, ref T successors)
        where T : struct, ISuccessors => system.Expand(state, next, layout.Fields, Words, ref successors);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ExpandRange<T>(Shard shard, int from, int to, ref T successors)
        where T : struct, IRangeSuccessors
    {
        var next = stackalloc ulong[Words];
        for (var position = from; position < to; position++)
        {
            successors.MoveTo(position);
            if (successors.Wants(shard[position]))
                system.Expand(shard[position], next, layout.Fields, Words, ref successors);
        }
    }
}

namespace Doorway.Checker;

/// <summary>Gives the successors of packed states.</summary>
internal unsafe interface ISuccessorFunction
{
    /// <summary>The size of a state.</summary>
    int Words { get; }

    /// <summary><paramref name="next"/> is room for one state.</summary>
    void Expand<T>(ulong* state, ulong* next, ref T successors)
        where T : struct, ISuccessors;

    /// <summary>Expands a shard's states from one position to just before another. The hot loops use this, as it has no virtual call for each.</summary>
    void ExpandRange<T>(Shard shard, int from, int to, ref T successors)
        where T : struct, IRangeSuccessors;
}

/// <summary>Takes the successors of a state.</summary>
internal unsafe interface ISuccessors
{
    /// <summary><paramref name="next"/> is valid during the call.</summary>
    void Add(ulong* next, int words, in Move move);

    /// <summary>The move has no successor, because something is found in it. What is found in the state itself has a move of no process.</summary>
    void Found(List<Finding> findings, in Move move);
}

/// <summary>Takes the successors of one state after another.</summary>
internal unsafe interface IRangeSuccessors : ISuccessors
{
    /// <summary>Whether the successors of this state are wanted.</summary>
    bool Wants(ulong* state);

    /// <summary>What follows is about the state at this position, even if its successors are not wanted.</summary>
    void MoveTo(int position);
}

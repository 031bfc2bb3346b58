namespace Doorway.Checker;

/// <summary>
/// All that a search knows of what it searches: where that begins, what follows a state, and which execution a path stands for. A
/// protocol's tables are one source, and the next-state relation of a specification is another.
/// </summary>
internal unsafe interface ISearchSource
{
    SearchTables Tables { get; }

    StateLayout Layout { get; }

    ISuccessorFunction Successors { get; }

    /// <summary>The parts of every state in which an execution can begin.</summary>
    IEnumerable<int[]> Beginnings();

    /// <summary>Packs a beginning as the search is to store it. Returns what is found in it before any step, if anything.</summary>
    List<Finding>? Pack(int[] parts, ulong* state);

    /// <summary>The execution behind a search's choices: a prefix, and perhaps a loop.</summary>
    Route RouteOf(int[] beginning, List<Choice> prefix, List<Choice>? loop = null);
}

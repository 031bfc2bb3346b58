namespace Doorway.Checker;

/// <summary>A renaming that has been shown to map folded tables onto themselves, and to undo itself.</summary>
/// <param name="Processes">The image of each process.</param>
/// <param name="Atoms">The image of each node and register state, numbered as <see cref="Orbits"/> does.</param>
/// <param name="Shown">By process, the image of each visible step, among those of the process's image.</param>
internal sealed record Symmetry(int[] Processes, int[] Atoms, int[][] Shown)
{
    /// <summary>The image of an edge from a node.</summary>
    public (int Process, int Node, FoldedEdge Edge) Of((int Process, int Node, FoldedEdge Edge) move, int[] offsets)
    {
        var (process, node, edge) = move;
        int Image(int own) => Atoms[offsets[process] + own] - offsets[Processes[process]];
        return (Processes[process], Image(node), new(Shown[process][edge.Shown], Image(edge.Target)));
    }

    /// <summary>
    /// The conjugate of <paramref name="other"/>: this, then the other, then this again. The swap of 2 with 3, around that of 1 with 2, is
    /// that of 1 with 3.
    /// </summary>
    public Symmetry Around(Symmetry other) => Then(other).Then(this);

    public bool UndoesItself() =>
        Then(this) is var twice
        && new[] { twice.Processes, twice.Atoms }.Concat(twice.Shown).All(map => map.SequenceEqual(Enumerable.Range(0, map.Length)));

    private Symmetry Then(Symmetry next) =>
        new(
            Array.ConvertAll(Processes, p => next.Processes[p]),
            Array.ConvertAll(Atoms, atom => next.Atoms[atom]),
            [.. Shown.Select((steps, p) => Array.ConvertAll(steps, step => next.Shown[Processes[p]][step]))]
        );
}

using System.Collections.Concurrent;

namespace Doorway.Checker;

/// <summary>The folded table of each process, or null for one that does not move in the view.</summary>
internal sealed record Folded(View View, FoldedTable?[] Tables);

/// <summary>
/// Folding makes each process's table smaller before a search, by hiding the steps that nobody else can see: a choice, a read of a register
/// whose value the process knows, a write that nobody reads. A <see cref="View"/> says which those are. A <see cref="LocalGraph"/> marks
/// them, and a <see cref="FoldedTable"/> joins each run of them to the visible step that follows, and then merges the nodes that behave
/// alike. Threads may use one folder at once.
/// <para>
/// A hidden step commutes with every step of the other processes, so any execution can be reordered until each hidden step comes just
/// before the next visible one of its process. The folded tables therefore have the same sequences of visible steps as the protocol, and
/// monitors, which see only those, find the same. For liveness a view also shows the changes of section that matter, and one step of every
/// loop that would be wholly hidden, so that no fair cycle is lost. The argument is Lipton's ("Reduction: a method of proving properties of
/// parallel programs").
/// </para>
/// </summary>
internal sealed class Folder(SearchTables tables)
{
    private readonly ConcurrentDictionary<Node, Malfunction?> malfunctions = [];

    /// <summary>Null if the tables would be too large, even without remembering values.</summary>
    public Folded? Fold(View view) => TryFold(view) ?? TryFold(view with { Remembers = false });

    private Folded? TryFold(View view)
    {
        var folded = new FoldedTable?[tables.Processes.Length];
        foreach (var p in view.Movers)
        {
            tables.Budget.RequireTime();
            var graph = LocalGraph.Of(view, p, node => MalfunctionFrom(p, node));
            folded[p] = graph is null ? null : FoldedTable.Of(graph, view);
            if (folded[p] is null)
                return null;
        }

        return new(view, folded);
    }

    private Malfunction? MalfunctionFrom(int process, Node node) =>
        node.Section == Section.Malfunctioning ? malfunctions.GetOrAdd(node, Malfunction.From, tables.Declaration.OwnedBy(process)) : null;
}

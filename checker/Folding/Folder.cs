using System.Collections.Concurrent;

namespace Doorway.Checker;

/// <summary>By process its folded table, or null if it does not move in the view.</summary>
internal sealed record Folded(View View, FoldedTable?[] Tables);

/// <summary>Folds a protocol's closed tables under any view. Threads may use it at once.</summary>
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

namespace Doorway.Checker;

/// <summary>
/// The sites whose fence can lead to a state that is unreachable without it. A fence only takes executions away, but for one thing: the
/// ghosts and labels that follow its write come a step later.
/// </summary>
internal static class NotedWrites
{
    /// <summary>Every site, if the code cannot be explored without a search.</summary>
    public static HashSet<string> Of(Declaration declaration, Budget budget) => Watchdog.Run(declaration, () =>
        {
            HashSet<string> sites = [];
            var purity = declaration.Definition.WatchPurity();
            for (var p = 0; p < declaration.Processes; p++)
            {
                var table = new ProcessTable(declaration, p, purity, budget);
                if (!TableClosure.TryClose(table, declaration, budget) || table.Nodes.Exists(node => node.IsBlock))
                    return [.. declaration.FenceSites];
                foreach (var edge in table.Nodes.SelectMany(node => node.Edges.Values))
                    if (
                        edge.Step is [.., { IsAction: false }]
                        && edge.Action.IsDelayedWrite
                        && declaration.Fencing.SiteOf(edge.Action) is { } site
                    )
                        sites.Add(site);
            }

            return sites;
        });
}

namespace Doorway.Checker;

/// <summary>
/// Works out the <see cref="Bounds"/> of a protocol: the most accesses of each operation and, where there are coins, the expected ones.
/// </summary>
internal static class StepBounds
{
    public static Bounds Of(StateGraph graph)
    {
        var declaration = graph.Tables.Declaration;
        List<OperationBound> operations = [];
        Dictionary<(int Process, string Labels), Expectation> expectations = [];
        foreach (var (name, isWithin, ends) in Stretches(declaration))
        {
            double most = -1,
                expected = 0;
            for (var p = 0; p < declaration.Processes; p++)
            {
                var within = graph.Where(p, isWithin, graph.All());
                if (!within.Contains(true))
                    continue;
                var costs = new AccessCosts(graph, new(graph, within, ends | MoveTraits.Fault) { Only = p });
                most = Math.Max(most, costs.Most().Max());
                if (!graph.HasCoin)
                    continue;
                var byState = costs.Expected();
                var atStart = graph.Where(p, node => Array.Exists(node.Coming, e => e.Kind.OpensStep()), within);
                expected = byState.Where((_, id) => atStart[id]).Append(expected).Max();
                if (!declaration.IsLock)
                    Tabulate(graph, p, within, byState, expectations);
            }

            if (most >= 0)
                operations.Add(new(name, (long?)Finite(most), graph.HasCoin ? Finite(expected) : null));
        }

        return new(
            operations,
            Survey(graph.Tables),
            [
                .. expectations
                    .OrderBy(pair => pair.Key.Process)
                    .ThenBy(pair => pair.Key.Labels, StringComparer.Ordinal)
                    .Select(pair => pair.Value),
            ]
        );
    }

    private static double? Finite(double cost) => double.IsFinite(cost) ? Math.Round(cost, 6) : null;

    private static IEnumerable<(string Name, Func<Node, bool> IsWithin, MoveTraits Ends)> Stretches(Declaration declaration)
    {
        if (!declaration.IsLock)
            return declaration.OperationsById.Select(
                (operation, id) => (operation.Name, new Func<Node, bool>(node => node.Operation == id), MoveTraits.Completes)
            );
        static bool InDoorway(Node node) =>
            node.Section == Section.Doorway || Array.Exists(node.Coming, e => e.Kind == EventKind.BeginDoorway);
        return
        [
            ("doorway", InDoorway, MoveTraits.EndsDoorway),
            ("entry", node => InDoorway(node) || node.Section == Section.Waiting, MoveTraits.Completes),
            ("exit", node => node.Section is Section.Critical or Section.Exit, MoveTraits.Rests),
        ];
    }

    private static void Tabulate(StateGraph graph, int process, bool[] within, double[] costs, Dictionary<(int, string), Expectation> table)
    {
        var declaration = graph.Tables.Declaration;
        for (var id = 0; id < graph.Size; id++)
        {
            if (!within[id])
                continue;
            var labels = Enumerable.Range(0, declaration.Processes).Select(p => graph.NodeAt(id, p).Label).ToArray();
            if (labels.Contains(-1))
                continue;
            var key = (process, string.Join(' ', labels.Select(label => $"{label:D5}")));
            if (!table.TryGetValue(key, out var known) || known.Accesses < costs[id])
                table[key] = new(process, Array.ConvertAll(labels, label => declaration.Labels[label]), Finite(costs[id]));
        }
    }

    // A survey is an invariant that is always true, and takes notes. Monitors are shown only states that can be reached.
    private static Dictionary<string, IReadOnlyList<string>> Survey(SearchTables tables)
    {
        var declaration = tables.Declaration;
        if (declaration.Surveys.Length == 0 || declaration.Fault == Fault.Transient)
            return [];
        var seen = declaration.Surveys.ToDictionary(survey => survey.Name, _ => new HashSet<string>());
        var takers = declaration.Surveys.Select(survey => new StateClaim(survey.Name, now =>
        {
            if (survey.Value(now) is { } value)
                seen[survey.Name].Add(ValueText.Of(value));
            return true;
        }));
        Exploration
            .OutcomeOf(WholeSystem.Of(tables), [new InvariantMonitor(declaration, declaration.Defaults, [.. takers]) { IsSurvey = true }])
            .RequireNoError();
        return seen.ToDictionary(
            pair => pair.Key,
            pair => (IReadOnlyList<string>)[.. pair.Value.OrderBy(value => value.Length).ThenBy(value => value, StringComparer.Ordinal)]
        );
    }
}

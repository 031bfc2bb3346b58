namespace Doorway.Checker;

/// <summary>
/// Looks for a fair execution of a specification of which a temporal formula is true. There is one just if the product of the state graph
/// and the formula's tableau has a cycle that meets the specification's fairness and fulfils every eventuality. The approach is Vardi and
/// Wolper's ("An automata-theoretic approach to automatic program verification").
/// </summary>
internal static class LassoSearch
{
    /// <summary>Null if there is none. Its loop begins as near to a beginning as any does.</summary>
    public static Route? Find(SearchGraph graph, GraphTruths truths, Temporal formula)
    {
        var tableau = new Tableau(formula);
        var product = new ProductGraph(graph, tableau, truths);
        List<CycleCondition<ProductEdge>> conditions =
        [
            .. Enumerable.Range(0, tableau.EventualityCount).Select(eventuality => new Fulfilment(eventuality)),
            .. graph.Tables.Declaration.Formal!.Fairness.Select(fairness => new ActionFairness(fairness, product, truths)),
        ];
        var cycles = new FairCycles<ProductGraph, ProductEdge>(
            product,
            [.. Enumerable.Repeat(true, product.Count)],
            conditions,
            graph.Tables.Budget
        );
        if (cycles.Nodes.Count == 0)
            return null;

        List<Choice> Choices(IEnumerable<ProductEdge> path) =>
            [
                .. from edge in path
                where edge.Arc != ProductGraph.Stutter
                let state = product.StateOf(edge.From)
                select graph.ChoiceOf(state, graph.From(state)[edge.Arc]),
            ];
        var entry = cycles.Nodes.Min();
        var prefix = product.PathTo(entry);
        var beginning = graph.Search.PartsOf(product.StateOf(prefix is [var first, ..] ? first.From : entry));
        return graph.Search.Source.RouteOf(beginning, Choices(prefix), Choices(cycles.LoopFrom(entry).Select(step => step.Arc)));
    }

    /// <summary>Some edge of the cycle does not leave an eventuality unfulfilled.</summary>
    private sealed class Fulfilment(int eventuality) : CycleCondition<ProductEdge>
    {
        public override bool IsPersistent => true;

        public override bool IsEnabled(int node) => true;

        public override bool IsTaken(int from, ProductEdge arc) => !arc.Unfulfilled.Contains(eventuality);
    }

    /// <summary>A <c>WF</c> or an <c>SF</c> of the specification.</summary>
    private sealed class ActionFairness(FairnessCondition fairness, ProductGraph product, GraphTruths truths) : CycleCondition<ProductEdge>
    {
        public override bool IsStrong => fairness.IsStrong;

        public override bool IsEnabled(int node) => truths.IsTrue(fairness.IsEnabled, product.StateOf(node));

        public override bool IsTaken(int from, ProductEdge arc) =>
            arc.Arc != ProductGraph.Stutter
            && IsEnabled(from)
            && truths.IsTrue(fairness.IsTaken, product.StateOf(from), product.StateOf(arc.To));
    }
}

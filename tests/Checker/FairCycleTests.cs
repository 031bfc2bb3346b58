namespace Doorway.Checker.Tests;

/// <summary>The search for fair cycles on small graphs, against the definition: some strongly connected set of nodes meets every condition.</summary>
[Quick]
public class FairCycleTests
{
    private const int Size = 6;

    private static readonly int[] All = [.. Enumerable.Range(0, Size)];

    [Fact]
    public void It_finds_just_the_nodes_on_fair_cycles_and_a_fair_loop_through_each()
    {
        var (withCycles, refined) = (0, 0);
        for (var seed = 0; seed < 1000; seed++)
        {
            var rng = new Rng(seed);
            var successors = Array.ConvertAll(All, _ => Array.FindAll(All, _ => rng.OneIn(3)));
            var among = Array.ConvertAll(All, _ => !rng.OneIn(8));
            var conditions = Enumerable.Range(0, rng.Below(4)).Select(_ => new Drawn(rng)).ToList();
            var cycles = new FairCycles<SuccessorLists, int>(new(successors), among, conditions, keepsAll: rng.OneIn(2));

            var expected = OnFairCycles(successors, among, conditions);
            Assert.Equal(expected, cycles.Nodes.Order());
            var weakly = OnFairCycles(successors, among, conditions.FindAll(condition => !condition.IsStrong));
            Assert.Equal(weakly.Length > 0, cycles.HasWeaklyFair);
            foreach (var entry in cycles.Nodes)
            {
                var loop = cycles.LoopFrom(entry);
                Assert.Equal([.. loop.Select(step => step.From), entry], loop.Select(step => step.Arc).Prepend(entry));
                Assert.All(loop, step => Assert.True(among[step.From] && successors[step.From].Contains(step.Arc)));
                Assert.True(IsFair(loop, conditions));
            }

            withCycles += expected.Length > 0 ? 1 : 0;
            refined += expected.Length > 0 && expected.Length < weakly.Length ? 1 : 0;
        }

        Assert.InRange(withCycles, 100, 900);
        Assert.InRange(refined, 20, 900);
    }

    [Fact]
    public void A_component_comes_after_all_that_it_leads_to()
    {
        int[][] successors =
        [
            [1],
            [2],
            [1, 3],
            [3],
            [0],
        ];
        var components = new Components<SuccessorLists, int>(new(successors), [true, true, true, true, false], test: (_, _) => true);
        Assert.Equal(["3", "12", "0"], Enumerable.Range(0, components.Count).Select(k => string.Concat(components[k].ToArray().Order())));
        Assert.Equal([0, 1], components.Accepted);
    }

    private static int[] OnFairCycles(int[][] successors, bool[] among, List<Drawn> conditions) =>
        [
            .. (
                from subset in Enumerable.Range(1, (1 << Size) - 1)
                let nodes = Array.FindAll(All, node => (subset >> node & 1) != 0)
                let arcs = nodes.SelectMany(node => successors[node].Intersect(nodes).Select(target => (node, target))).ToList()
                where nodes.All(node => among[node] && Reached(node, arcs).SetEquals(nodes)) && IsFair(arcs, conditions)
                from node in nodes
                select node
            )
                .Distinct()
                .Order(),
        ];

    private static HashSet<int> Reached(int start, List<(int From, int To)> arcs)
    {
        HashSet<int> reached = [];
        for (var round = 0; round < Size; round++)
            reached.UnionWith(arcs.FindAll(arc => arc.From == start || reached.Contains(arc.From)).Select(arc => arc.To));
        return reached;
    }

    private static bool IsFair(List<(int From, int To)> arcs, List<Drawn> conditions) =>
        arcs.Count > 0
        && conditions.TrueForAll(condition =>
            arcs.Exists(arc => condition.IsTaken(arc.From, arc.To))
            || (
                condition.IsStrong ? !arcs.Exists(arc => condition.IsEnabled(arc.From)) : arcs.Exists(arc => !condition.IsEnabled(arc.From))
            )
        );

    private sealed class Drawn(Rng rng) : CycleCondition<int>
    {
        private readonly bool[] enabled = Array.ConvertAll(All, _ => rng.OneIn(2));
        private readonly bool[][] taken = Array.ConvertAll(All, _ => Array.ConvertAll(All, _ => rng.OneIn(4)));

        public override bool IsStrong { get; } = rng.OneIn(2);

        public override bool IsEnabled(int node) => enabled[node];

        public override bool IsTaken(int from, int arc) => enabled[from] && taken[from][arc];
    }
}

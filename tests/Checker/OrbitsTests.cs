namespace Doorway.Checker.Tests;

/// <summary>Three processes that are each at one of three nodes, and one bit. The atom of process p at node n is 3p + n.</summary>
[Quick]
public class OrbitsTests
{
    private const int Processes = 3;
    private const int Nodes = 3;
    private const int Bit = Processes * Nodes;

    private static readonly int[] Atoms = [.. Enumerable.Range(0, Bit + 2)];
    private static readonly int[] Flip = [.. Atoms[..Bit], Bit + 1, Bit];

    private static readonly List<int[]> States =
    [
        .. from a in Enumerable.Range(0, Nodes)
        from b in Enumerable.Range(Nodes, Nodes)
        from c in Enumerable.Range(2 * Nodes, Nodes)
        from bit in Enumerable.Range(Bit, 2)
        select new[] { a, b, c, bit },
    ];

    // Three processes have 10 multisets of three nodes, and two have 6.
    [Theory]
    [InlineData(new[] { 0, 1, 2 }, true, 10)]
    [InlineData(new[] { 0, 1, 2 }, false, 10 * 2)]
    [InlineData(new[] { 0, 2 }, true, 6 * Nodes)]
    public void Each_orbit_has_one_representative_which_the_listed_symmetries_reach(int[] alike, bool flips, int expected)
    {
        var swaps = Enumerable.Range(0, Processes * Processes).Select(k => Swap(k / Processes, k % Processes));
        int[][] maps = flips ? [.. swaps, Flip] : [.. swaps];
        var orbits = new Orbits(Processes, [0, Nodes, 2 * Nodes, Bit, Bit + 2], [alike], maps);
        HashSet<string> representatives = [];
        foreach (var state in States)
        {
            var (reduced, applied) = (state.ToArray(), new int[orbits.MostApplied]);
            var count = orbits.Reduce(reduced, applied);
            Assert.Equal(applied[..count].Aggregate(state, (atoms, k) => Array.ConvertAll(atoms, atom => maps[k][atom])).Order(), reduced);
            representatives.Add(string.Join(' ', reduced));
        }

        Assert.Equal(expected, representatives.Count);
    }

    private static int[] Swap(int a, int b) => Array.ConvertAll(Atoms, atom => atom / Nodes == a ? atom + (b - a) * Nodes
            : atom / Nodes == b ? atom + (a - b) * Nodes
            : atom);
}

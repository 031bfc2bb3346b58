using System.Runtime.CompilerServices;

namespace Doorway.Checker;

/// <summary>
/// What each atom says about each process, in terms that no swap changes. "next[2] holds 5" gives 2 the role of a predecessor and 5
/// that of a successor, as "next[0] holds 1" does for 0 and 1.
/// </summary>
internal sealed class AtomRoles
{
    private readonly int[][] classes;

    /// <summary>By atom, the processes that it singles out, each with a hash of its role.</summary>
    private readonly (int Process, ulong Role)[][] mentions;

    public AtomRoles(int processes, int[][] classes, int atoms, Func<ProcessSwap, int[]> mapOf)
    {
        this.classes = classes;
        var swaps = classes.SelectMany(members => members.Zip(members.Skip(1), (a, b) => new ProcessSwap(a, b))).ToArray();

        // By atom and process. All pairs that swaps map onto each other get one random hash, which is never 0.
        var roles = new ulong[atoms * processes];
        var hashes = new Rng(0);
        var left = new Stack<int>();
        for (var first = 0; first < roles.Length; first++)
        {
            if (roles[first] != 0)
                continue;
            roles[first] = hashes.Next() | 1;
            for (left.Push(first); left.TryPop(out var pair); )
            {
                var (atom, p) = Math.DivRem(pair, processes);
                foreach (var swap in swaps)
                {
                    var image = mapOf(swap)[atom] * processes + swap.ImageOf(p);
                    if (roles[image] == 0)
                        left.Push(image);
                    roles[image] = roles[first];
                }
            }
        }

        mentions = new (int, ulong)[atoms][];
        for (var atom = 0; atom < atoms; atom++)
            mentions[atom] = [.. classes.SelectMany(members => Singled(Array.ConvertAll(members, p => (p, roles[atom * processes + p]))))];
    }

    /// <summary>Gives each process a number for its roles and, while that tells more of them apart, for those of its neighbours.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sign(ReadOnlySpan<int> atoms, Span<ulong> signatures)
    {
        Span<int> links = stackalloc int[atoms.Length];
        Span<ulong> before = stackalloc ulong[signatures.Length];
        var count = 0;
        foreach (var atom in atoms)
        {
            foreach (var (process, role) in mentions[atom])
                signatures[process] += role;
            if (mentions[atom].Length > 1)
                links[count++] = atom;
        }

        var tiesBefore = int.MaxValue;
        while (count > 0)
        {
            var ties = Ties(signatures);
            if (ties == 0 || ties >= tiesBefore)
                return;
            tiesBefore = ties;
            signatures.CopyTo(before);
            foreach (var atom in links[..count])
            {
                var together = 0UL;
                foreach (var (process, role) in mentions[atom])
                    together += Mix(before[process] ^ role);
                foreach (var (process, role) in mentions[atom])
                    signatures[process] += Mix(together ^ role);
            }
        }
    }

    // The commonest role is that of a bystander.
    private static IEnumerable<(int, ulong)> Singled((int Process, ulong Role)[] members)
    {
        var commonest = members.CountBy(each => each.Role).MaxBy(each => (each.Value, each.Key)).Key;
        return members.Where(each => each.Role != commonest);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Mix(ulong z) => (z ^ z >> 29) * 0x9E3779B97F4A7C15;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Ties(Span<ulong> signatures)
    {
        var ties = 0;
        foreach (var members in classes)
            for (var k = 1; k < members.Length; k++)
            for (var j = 0; j < k; j++)
                ties += signatures[members[k]] == signatures[members[j]] ? 1 : 0;
        return ties;
    }
}

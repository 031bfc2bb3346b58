using System.Runtime.CompilerServices;

namespace Doorway.Checker;

/// <summary>
/// Turns a state into the one that stands for all its mirror images. It only ever applies symmetries, so a poor choice costs states
/// and never a verdict. It works on atoms: an atom is one value of one part, such as "process 2 is at node 7".
/// </summary>
internal sealed class Orbits
{
    private readonly int processes;
    private readonly int[] partOf;

    /// <summary>By flip, the parts that it changes, the registers first.</summary>
    private readonly int[][] flipped;

    private readonly AtomRoles? roles;

    /// <param name="processes">How many there are.</param>
    /// <param name="offsets">By part its first atom, and at the end the number of atoms.</param>
    /// <param name="classes">The sets of processes that can change places.</param>
    /// <param name="maps">By <see cref="ProcessSwap.NumberAmong"/> the image of each atom, and after all those the same for each flip of values.</param>
    public Orbits(int processes, int[] offsets, int[][] classes, int[][] maps)
    {
        this.processes = processes;
        Offsets = offsets;
        Classes = classes;
        Maps = maps;
        partOf =
        [
            .. Enumerable.Range(0, offsets.Length - 1).SelectMany(part => Enumerable.Repeat(part, offsets[part + 1] - offsets[part])),
        ];
        flipped = Array.ConvertAll(maps[FirstFlip..], map => partOf.Where((_, atom) => map[atom] != atom).Distinct().Reverse().ToArray());
        roles = classes.Length == 0 ? null : new(processes, classes, offsets[^1], swap => maps[swap.NumberAmong(processes)]);
    }

    public int[] Offsets { get; }

    public int[][] Classes { get; }

    public int[][] Maps { get; }

    public int FirstFlip => processes * processes;

    /// <summary>The most symmetries that one reduction applies.</summary>
    public int MostApplied => processes + flipped.Length;

    /// <summary>For each flip, the part that decides whether it is applied, unless the flip leaves that part's atom as it is.</summary>
    public IEnumerable<(int Part, int[] Map)> Pivots() =>
        flipped
            .Select((parts, k) => (parts, k))
            .Where(each => each.parts.Length > 0)
            .Select(each => (each.parts[0], Maps[FirstFlip + each.k]));

    /// <summary>Reduces the atoms, one for each part in order. Lists the symmetries that it applied, and returns how many.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Reduce(Span<int> atoms, Span<int> applied)
    {
        var count = roles is null ? 0 : Sort(atoms, applied);
        for (var k = 0; k < flipped.Length; k++)
        {
            var map = Maps[FirstFlip + k];
            if (!Lowers(map, flipped[k], atoms))
                continue;
            foreach (var part in flipped[k])
                atoms[part] = map[atoms[part]];
            applied[count++] = FirstFlip + k;
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Lowers(int[] map, int[] parts, Span<int> atoms)
    {
        foreach (var part in parts)
            if (map[atoms[part]] != atoms[part])
                return map[atoms[part]] < atoms[part];
        return false;
    }

    // Puts the processes of each class in the order of what the state says about them.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Sort(Span<int> atoms, Span<int> applied)
    {
        Span<ulong> signatures = stackalloc ulong[processes];
        Span<int> moved = stackalloc int[atoms.Length];
        roles!.Sign(atoms, signatures);
        atoms.CopyTo(moved);
        var count = 0;
        foreach (var members in Classes)
        {
            for (var k = 0; k < members.Length - 1; k++)
            {
                var first = members[k];
                var least = first;
                foreach (var other in members.AsSpan(k + 1))
                    least = signatures[other] < signatures[least] ? other : least;
                if (least == first)
                    continue;
                signatures[least] = signatures[first];
                var swap = new ProcessSwap(first, least).NumberAmong(processes);
                applied[count++] = swap;
                var map = Maps[swap];
                foreach (ref var atom in moved)
                    atom = map[atom];
            }
        }

        foreach (var atom in moved)
            atoms[partOf[atom]] = atom;
        return count;
    }
}

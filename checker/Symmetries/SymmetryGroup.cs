namespace Doorway.Checker;

/// <summary>
/// The symmetries that a search uses: swaps of processes, and flips of the values of some bits. A symmetry renames processes, registers and
/// values so that initial states become initial states and steps become steps. States that symmetries map onto each other then have the
/// same futures, up to the renaming, and a search need keep only one of each orbit, which <see cref="Orbits"/> chooses. The method is that
/// of Ip and Dill ("Better verification through symmetry"), and of Emerson and Sistla ("Symmetry and model checking").
/// <para>
/// A protocol declares no symmetry. <see cref="Lockstep"/> guesses renamings, and <see cref="SymmetryTest"/> tests each on every edge of
/// the folded tables. Only those that pass and their compositions are members, so a wrong guess costs states and never a verdict. Whether
/// the properties are symmetric too is for the caller to say.
/// </para>
/// </summary>
/// <param name="Offsets">By part, its first atom.</param>
/// <param name="Classes">The sets of processes of which any two can be swapped.</param>
/// <param name="Members">Numbered as the maps of <see cref="Orbits"/> are. A swap that is no symmetry is null.</param>
internal sealed record SymmetryGroup(int[] Offsets, int[][] Classes, Symmetry?[] Members)
{
    /// <summary>How many walks may be spent on finding the bits that flip together with one.</summary>
    private const int WalksPerBit = 48;

    /// <summary>Finds the symmetries of the wanted kinds. Returns null if there are none.</summary>
    public static SymmetryGroup? Find(Folded folded, bool ofProcesses, bool ofValues)
    {
        var test = new Lazy<SymmetryTest?>(() => RegisterStates.Of(folded) is { } states ? new(folded, states) : null);
        Symmetry? Tested(Renaming? guess) => guess is null ? null : test.Value?.Of(guess);
        var n = folded.Tables.Length;
        var swaps = new Symmetry?[n * n];
        var classes = ofProcesses ? FindSwaps(folded, swaps, Tested) : [];
        var flips = ofValues ? FindFlips(folded.View, Tested) : [];
        return classes.Length + flips.Count == 0 ? null : new(test.Value!.Offsets, classes, [.. swaps, .. flips]);
    }

    /// <summary>The subgroup without the swaps that move one of these processes.</summary>
    public SymmetryGroup Fixing(ProcessSet processes) =>
        this with
        {
            Classes =
            [
                .. Classes.Select(members => Array.FindAll(members, p => !processes.Contains(p))).Where(members => members.Length > 1),
            ],
        };

    public Orbits OrbitsOf(int processes) => new(processes, Offsets, Classes, Array.ConvertAll(Members, member => member?.Atoms ?? []));

    private static int[][] FindSwaps(Folded folded, Symmetry?[] swaps, Func<Renaming?, Symmetry?> tested)
    {
        var n = folded.Tables.Length;
        List<List<int>> classes = [];
        Symmetry? Tried(ProcessSwap swap) =>
            folded.Tables[swap.A]!.Nodes.Count == folded.Tables[swap.B]!.Nodes.Count
                ? tested(new Lockstep(folded.View, [.. Enumerable.Range(0, n).Select(swap.ImageOf)], _ => null).Finish())
                : null;
        ref Symmetry? Swap(int a, int b) => ref swaps[new ProcessSwap(a, b).NumberAmong(n)];
        for (var p = 0; p < n; p++)
        {
            List<int>? members = null;
            foreach (var each in classes)
            {
                Swap(each[^1], p) = Tried(new(each[^1], p));
                if (Swap(each[^1], p) is null)
                    continue;
                members = each;
                break;
            }

            if (members is null)
            {
                classes.Add([p]);
                continue;
            }

            // Symmetries compose, so the swaps with the other members need no test.
            foreach (var earlier in members.SkipLast(1))
                Swap(earlier, p) = Swap(members[^1], p)!.Around(Swap(earlier, members[^1])!);
            members.Add(p);
        }

        return [.. classes.Where(members => members.Count > 1).Select(members => members.ToArray())];
    }

    // Only a bit that may begin with either value can flip, as the beginnings must stay the same.
    private static List<Symmetry> FindFlips(View view, Func<Renaming?, Symmetry?> tested)
    {
        List<Symmetry> flips = [];
        int[] same = [.. Enumerable.Range(0, view.Declaration.Processes)];
        var open = view
            .Declaration.Registers.Where(register => register is { Initial: null, Rules.Size: 2 })
            .Select(register => register.Id)
            .ToList();
        while (open is [var seed, ..])
        {
            var walksLeft = WalksPerBit;
            Renaming? Guess(Dictionary<int, bool> flipped)
            {
                view.Tables.Budget.RequireTime();
                var walk = new Lockstep(view, same, register => flipped.TryGetValue(register, out var flips) ? flips : null);
                walksLeft--;
                if (walksLeft < 0 || !walk.Walk())
                    return null;
                return walk.Undecided is not { } bit || view.Declaration.Registers[bit].Rules.Size != 2
                    ? walk.Finish()
                    : Guess(new(flipped) { [bit] = false }) ?? (open.Contains(bit) ? Guess(new(flipped) { [bit] = true }) : null);
            }

            var guess = view.Use.Readers[seed].IsEmpty ? null : Guess(new() { [seed] = true });
            if (guess?.Registers.Index().All(each => each.Index == each.Item) == true && tested(guess) is { } flip)
            {
                flips.Add(flip);
                open.RemoveAll(bit => guess.Values[bit][0] != 0);
            }

            open.Remove(seed);
        }

        return flips;
    }
}

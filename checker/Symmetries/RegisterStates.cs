namespace Doorway.Checker;

/// <summary>Every state that the steps of folded tables could put each register in. A symmetry must say what becomes of them all.</summary>
internal static class RegisterStates
{
    private const int MostWork = 300_000;

    /// <summary>By register; none for one that is no part of the search's states. Null if there are too many.</summary>
    public static List<int>[]? Of(Folded folded)
    {
        var view = folded.View;
        var steps = folded.Tables.SelectMany(table => table!.Graph.Visible).ToList();
        var writes = steps
            .Where(step => step.Register != TransitionSystem.NoRegister && step.Access.Kind != EventKind.Read)
            .ToLookup(step => step.Register, step => step.Access);
        var garbled = steps.SelectMany(step => step.Sets).Select(set => set.Register).ToHashSet();
        var all = view.Declaration.Registers.Select(_ => new List<int>()).ToArray();
        var work = 0;
        foreach (var register in Enumerable.Range(0, all.Length).Where(view.Keeps))
        {
            var table = view.Tables.Registers[register];
            var states = all[register];
            states.AddRange(view.Use.Values[register].Select(table.Holding));
            if (garbled.Contains(register))
                states.Add(table.Garbled);
            var seen = states.ToHashSet();
            for (var k = 0; k < states.Count; k++)
            {
                foreach (var write in writes[register])
                {
                    work++;
                    if (work > MostWork)
                        return null;
                    if (table.Admits(states[k], write) && table.After(states[k], write) is var after && seen.Add(after))
                        states.Add(after);
                }
            }
        }

        return all;
    }
}

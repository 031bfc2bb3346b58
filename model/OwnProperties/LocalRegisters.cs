namespace Doorway.Model;

/// <summary>
/// The local variables of a specification that are kept in registers, as they have several initial values. A formula sees them change as
/// other local variables do, when their step ends, and not when the write is made or, if the medium delays it, arrives.
/// </summary>
internal sealed class LocalRegisters
{
    private const long Nobody = -1;

    private readonly Declaration declaration;
    private readonly int[] ids;

    /// <summary>Each of these three is in the order of <see cref="ids"/>. A writer is a process that has yet to end the step.</summary>
    private readonly long[] shown;
    private readonly long[] latest;
    private readonly long[] writers;

    public LocalRegisters(Declaration declaration)
    {
        this.declaration = declaration;
        var model = declaration.Formal!;
        ids =
            model.IsExact || declaration.Scenario.Edition == Edition.First
                ? []
                :
                [
                    .. model
                        .Homes.Where(home => home.IsRegister && declaration.Registers[home.Id].Family.IsScaffolding)
                        .Select(home => home.Id),
                ];
        (shown, latest, writers) = (new long[ids.Length], new long[ids.Length], Array.ConvertAll(ids, _ => Nobody));
    }

    /// <summary>The value that a formula sees in the register, or null if that keeps no local variable.</summary>
    public long? ValueOf(int register) => Array.IndexOf(ids, register) is >= 0 and var k ? shown[k] : null;

    public void Begin(IReadOnlyList<long> registers)
    {
        for (var k = 0; k < ids.Length; k++)
            shown[k] = latest[k] = registers[ids[k]];
    }

    public void Observe(ReadOnlySpan<Event> step)
    {
        foreach (ref readonly var e in ids.Length == 0 ? [] : step)
        {
            if (e.Kind == EventKind.Write && Array.IndexOf(ids, e.Id) is >= 0 and var written)
                (latest[written], writers[written]) = (e.Written, e.Process);
            else if (e.Kind == EventKind.GhostSet && declaration.Ghosts[e.Ghost].Carries == Remark.Ended)
                EndStep(e.Process);
        }
    }

    public void Save(List<long> state) => state.AddRange([.. shown, .. latest, .. writers]);

    public void Load(ref StateReader state)
    {
        state.Fill(shown);
        state.Fill(latest);
        state.Fill(writers);
    }

    private void EndStep(int process)
    {
        for (var k = 0; k < ids.Length; k++)
            if (writers[k] == process)
                (shown[k], writers[k]) = (latest[k], Nobody);
    }
}

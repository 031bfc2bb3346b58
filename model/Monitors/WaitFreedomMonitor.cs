namespace Doorway.Model;

/// <summary>Counts register accesses, a write as one, so that a declared bound suits every kind of register.</summary>
internal sealed class WaitFreedomMonitor(Instance instance)
    : PropertyMonitor(Event.Mask(EventKind.Call, EventKind.Return, EventKind.Read, EventKind.Write, EventKind.BeginWrite, EventKind.Update))
{
    /// <summary>By process: 1 + the operation that it is calling, or 0.</summary>
    private readonly long[] calling = new long[instance.Processes];
    private readonly long[] accesses = new long[instance.Processes];

    public override void Observe(ReadOnlySpan<Event> step, List<Finding> findings)
    {
        foreach (ref readonly var e in step)
        {
            int p = e.Process;
            if (e.Kind == EventKind.Call) calling[p] = e.Id + 1;
            if (e.Kind == EventKind.Return) (calling[p], accesses[p]) = (0, 0);
            if (!e.BeginsAccess || calling[p] == 0) continue;
            var operation = instance.Operations[(int)calling[p] - 1];
            if (++accesses[p] > operation.MostAccesses)
                findings.Add(new(Property.WaitFreedom, $"process {p}'s {operation.Name} made {accesses[p]} accesses, and it declares at most {operation.MostAccesses}", ProcessSet.All(calling.Length)));
        }
    }

    public override void Save(List<long> state)
    {
        state.AddRange(calling);
        state.AddRange(accesses);
    }

    public override void Load(ref StateReader state)
    {
        state.Fill(calling);
        state.Fill(accesses);
    }
}

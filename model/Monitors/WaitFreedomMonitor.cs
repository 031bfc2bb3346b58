namespace Doorway.Model;

/// <summary>A number of steps that one process's calls of an operation can take.</summary>
internal readonly record struct CallLength(int Process, int Operation, long Steps, bool Returns);

/// <summary>Counts accesses, coins and choices, a write or a block as one, so that a declared bound suits every kind of register.</summary>
internal sealed class WaitFreedomMonitor(IReadOnlyList<OperationInfo> operations, int processes)
    : PropertyMonitor(
        EventKindSet.Of(
            EventKind.Call,
            EventKind.Return,
            EventKind.CutOff,
            EventKind.Read,
            EventKind.Write,
            EventKind.BeginWrite,
            EventKind.Update,
            EventKind.Coin,
            EventKind.Choose,
            EventKind.Atomic,
            EventKind.Wait,
            EventKind.Sleep,
            EventKind.TimeOut,
            EventKind.Crash
        )
    )
{
    private const long NoCall = -1;

    /// <summary>By process, the operation that it is calling, if that has a bound.</summary>
    private readonly long[] calling = [.. Enumerable.Repeat(NoCall, processes)];
    private readonly long[] steps = new long[processes];

    /// <summary>If set, it gains the length of each call that returns or is cut off.</summary>
    public HashSet<CallLength>? Lengths { get; init; }

    public override bool IgnoresValues => true;

    public override bool AgreesToSwaps() => true;

    public override void Observe(ReadOnlySpan<Event> step, List<Finding> findings)
    {
        foreach (ref readonly var e in step)
        {
            int p = e.Process;
            if (e.Kind == EventKind.Call && operations[e.Operation].MostSteps is not null)
                calling[p] = e.Operation;
            if (e.Withdraws)
                (calling[p], steps[p]) = (NoCall, 0);
            if (e.Kind is EventKind.Return or EventKind.CutOff && calling[p] != NoCall)
            {
                Lengths?.Add(new(p, (int)calling[p], steps[p], Returns: e.Kind == EventKind.Return));
                if (e.Kind == EventKind.Return)
                {
                    calling[p] = NoCall;
                    steps[p] = 0;
                }
            }

            if (
                !(e.BeginsAccess || e.Kind is EventKind.Coin or EventKind.Choose or EventKind.Atomic || e.IsLocalWait)
                || e.Has(EventTraits.InBlock)
                || calling[p] == NoCall
            )
                continue;
            var operation = operations[(int)calling[p]];
            steps[p]++;
            if (steps[p] > operation.MostSteps)
                findings.Add(
                    new(
                        Property.WaitFreedom,
                        $"process {p}'s {operation.Name} took {steps[p]} steps, and it declares at most {operation.MostSteps}",
                        ProcessSet.All(calling.Length)
                    )
                );
        }
    }

    public override void Save(List<long> state)
    {
        state.AddRange(calling);
        state.AddRange(steps);
    }

    public override void Load(ref StateReader state)
    {
        state.Fill(calling);
        state.Fill(steps);
    }
}

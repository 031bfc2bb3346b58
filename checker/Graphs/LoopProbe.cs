namespace Doorway.Checker;

/// <summary>
/// A small part of a graph that may be too large to build, chosen to hold a loop in which some process starves. Each probe wanders
/// from a beginning, picks a process that is trying, and then goes depth first, by turns, along steps that keep it trying.
/// </summary>
internal sealed unsafe class LoopProbe : IDisposable
{
    private const int MostStates = 40_000;
    private const int MostProbes = 500;
    private const int StatesPerProbe = 1000;
    private const int StepsPerProcess = 10;

    private readonly TransitionSystem system;
    private readonly SlabAllocator memory;
    private readonly Rng rng = new(1);
    private Tabulator source = null!;
    private Shard sample = null!;

    public LoopProbe(TransitionSystem system)
    {
        this.system = system;
        memory = new(system.Tables.Budget);
        try
        {
            Graph = new(system, Probe);
        }
        catch
        {
            memory.Dispose();
            throw;
        }
    }

    public StateGraph Graph { get; }

    private int Processes => system.Tables.Processes.Length;

    public void Dispose()
    {
        Graph.Dispose();
        memory.Dispose();
    }

    private List<int[]> Probe(Tabulator tabulator)
    {
        source = tabulator;
        sample = new(source.Space.Words, memory, memory);
        List<int[]> beginnings = [];
        foreach (var beginning in system.RandomBeginnings(rng).Take(MostProbes).TakeWhile(_ => sample.Count < MostStates))
        {
            beginnings.Add(beginning);
            var movers = ProcessSet.All(Processes);
            for (var wanted = rng.OneIn(2) ? Processes : 2 + rng.Below(2); movers.Count > wanted; )
                movers.Remove(movers.At(rng.Below(movers.Count)));
            var state = Wander(Pack(beginning), movers);
            var trying = Array.FindAll(system.Movers, p => SectionOf(state, p).NeedsProgress());
            if (trying.Length > 0)
                Starve(state, trying[rng.Below(trying.Length)], movers, rng.OneIn(2) ? MoveTraits.Completes : MoveTraits.None);
            system.Tables.Budget.RequireTime();
        }

        source.Space.Within = sample;
        return beginnings;
    }

    private ulong[] Wander(ulong[] state, ProcessSet movers)
    {
        Add(state);
        for (var left = rng.Below(StepsPerProcess * Processes << rng.Below(4)); left > 0; left--)
        {
            var mayFault = rng.OneIn(StepsPerProcess * Processes);
            var steps = Steps(state).FindAll(step => movers.Contains(step.Process) && (mayFault || (step.Traits & MoveTraits.Fault) == 0));
            if (steps.Count == 0)
                continue;
            state = steps[rng.Below(steps.Count)].State;
            Add(state);
        }

        return state;
    }

    private void Starve(ulong[] first, int victim, ProcessSet movers, MoveTraits barred)
    {
        var left = new Stack<Step>([new(first, victim, MoveTraits.None)]);
        for (var most = sample.Count + StatesPerProbe; sample.Count < most && left.TryPop(out var last); )
        {
            if (!Add(last.State) && last.State != first)
                continue;
            var steps =
                from step in Steps(last.State)
                where
                    (step.Traits & barred) == 0
                    && Liveness.Admits(SectionOf(step.State, victim), starves: true)
                    && Liveness.Admits(SectionOf(step.State, step.Process), starves: false)
                    && (movers.Contains(step.Process) || Liveness.MustMove(system.Tables.Declaration, SectionOf(last.State, step.Process)))
                orderby (step.Traits & MoveTraits.Fault) == 0, (last.Process - step.Process + Processes) % Processes, rng.Next()
                select step;
            foreach (var step in steps)
                left.Push(step);
        }
    }

    private ulong[] Pack(int[] beginning)
    {
        var state = new ulong[source.Space.Words];
        fixed (ulong* packed = state)
            source.Pack(beginning, packed);
        return state;
    }

    private bool Add(ulong[] state)
    {
        var before = sample.Count;
        fixed (ulong* packed = state)
            sample.AddAll(packed, 1);
        return sample.Count > before;
    }

    private Section SectionOf(ulong[] state, int process)
    {
        fixed (ulong* packed = state)
            return system.Nodes(process)[source.Layout.Fields[process].Read(packed)].Section;
    }

    private List<Step> Steps(ulong[] state)
    {
        var next = stackalloc ulong[state.Length];
        var collector = new Collector([]);
        fixed (ulong* packed = state)
            source.Space.Expand(packed, next, ref collector);
        return collector.Steps;
    }

    private sealed record Step(ulong[] State, int Process, MoveTraits Traits);

    private readonly record struct Collector(List<Step> Steps) : ISuccessors
    {
        public void Add(ulong* next, int words, in Move move) =>
            Steps.Add(new(new Span<ulong>(next, words).ToArray(), move.Choice.Process, move.Traits));

        public void Found(List<Finding> findings, in Move move) { }
    }
}

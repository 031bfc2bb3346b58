namespace Doorway.Model;

/// <summary>
/// One process from its beginning, alone on registers that hold given values. On the initial values no client has asked for anything yet,
/// so a server ends up where it waits for work.
/// </summary>
internal sealed class SoloRun
{
    private const int MostSteps = 2000;

    private readonly Dictionary<(int Register, int Round), long> written = [];
    private readonly Func<int, long> stored;
    private readonly Rng rng = new(1);

    /// <summary>The caller guards against code that never yields. If the code goes wrong, the run has no <see cref="Ending"/>.</summary>
    public SoloRun(Declaration declaration, int id, Func<int, long> stored)
    {
        this.stored = stored;
        var process = declaration.Spawn(id);
        for (var steps = 0; steps < MostSteps && !process.IsStopped; steps++)
        {
            var lookout = Lookout.Of(declaration, process.Next);
            Lines.Add(process.Next.Site);
            var waits = TakeStep(process);
            if (waits)
                Ending.Clear();
            if (lookout is not null && (waits || steps >= MostSteps / 2))
                Ending.Add(lookout.Value);
            if (waits)
                return;
        }

        if (process.IsStopped)
            Ending.Clear();
    }

    /// <summary>Every line that the process reached.</summary>
    public HashSet<Site> Lines { get; } = [];

    /// <summary>Where it waits in the end, or keeps looking.</summary>
    public HashSet<Lookout> Ending { get; } = [];

    private long Read(int register, int round) => written.TryGetValue((register, round), out var value) ? value : stored(register);

    /// <summary>Takes the process's next step, and returns whether that was a wait that failed.</summary>
    private bool TakeStep(Automaton process)
    {
        var next = process.Next;
        var step = next.Kind switch
        {
            EventKind.Atomic => process.TakeBlock((long)rng.Next(), register => Read(register, 0)),
            EventKind.Read or EventKind.Update => process.Take(Read(next.Id, next.Round)),
            EventKind.EndWrite => process.Take(next.Written),
            _ => process.Take(rng.Below(process.Results)),
        };
        if (step[Event.ActionOf(step)].Has(EventTraits.Blocked))
            return true;
        foreach (ref readonly var e in step)
            if (e.OnRegister && e.Kind != EventKind.Read)
                written[(e.Id, e.Round)] = e.Written;
        return false;
    }
}

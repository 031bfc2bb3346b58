namespace Doorway.Model;

/// <summary>
/// One process from its beginning, alone on registers that hold given values. On the initial values no client has asked for anything yet,
/// so a server ends up where it waits for work. It is let through any wait that it never comes back to, such as one for the signal to start.
/// </summary>
internal sealed class SoloRun
{
    private const int MostSteps = 2000;

    /// <summary>So many sets of values are tried, to get through a block.</summary>
    private const int TriesOfBlock = 64;

    private readonly Declaration declaration;
    private readonly Dictionary<(int Register, int Round), long> written = [];
    private readonly Func<int, long> stored;
    private readonly Rng rng = new(1);

    /// <summary>
    /// The process comes back to the <paramref name="recurring"/> lookouts. The caller guards against code that never yields. If the code
    /// stops, the run has no <see cref="Ending"/>.
    /// </summary>
    public SoloRun(Declaration declaration, int id, Func<int, long> stored, IReadOnlySet<Lookout> recurring)
    {
        (this.declaration, this.stored) = (declaration, stored);
        var process = declaration.Spawn(id);
        for (var steps = 0; steps < MostSteps && !process.IsStopped; steps++)
        {
            var lookout = Lookout.Of(declaration, process.Next);
            Lines.Add(process.Next.Site);
            var waits = !TryStep(process, Read);
            if (waits && (recurring.Contains(lookout!.Value) || !TryLetThrough(process)))
            {
                (Ending, Sleeps) = ([lookout.Value], true);
                return;
            }

            if (lookout is not null && steps >= MostSteps / 2)
                Ending.Add(lookout.Value);
        }

        if (process.IsStopped)
            Ending.Clear();
    }

    /// <summary>Every line that the process reached.</summary>
    public HashSet<Site> Lines { get; } = [];

    public HashSet<Deed> Deeds { get; } = [];

    /// <summary>Where it waits in the end, or keeps looking.</summary>
    public HashSet<Lookout> Ending { get; } = [];

    /// <summary>Whether it ends in a wait, and not in a loop.</summary>
    public bool Sleeps { get; }

    /// <summary>Whether each register holds in the end what it held at first.</summary>
    public bool ChangesNothing => written.All(each => each.Value == stored(each.Key.Register));

    /// <summary>The registers before any step. One that may start with any value has its first.</summary>
    public static Func<int, long> InitialValues(Declaration declaration) => register => declaration.Registers[register].Initial ?? 0;

    /// <summary>What a register holds in the end.</summary>
    public long StoredIn(int register) => Read(register, round: 0);

    private long Read(int register, int round) => written.TryGetValue((register, round), out var value) ? value : stored(register);

    /// <summary>Takes the process's next step on what <paramref name="read"/> gives. Returns false if that was a wait that failed.</summary>
    private bool TryStep(Automaton process, Func<int, int, long> read)
    {
        var next = process.Next;
        var step = (
            next.Kind switch
            {
                EventKind.Atomic => process.TakeBlock((long)rng.Next(), register => read(register, 0)),
                EventKind.Read or EventKind.Update => process.Take(read(next.Id, next.Round)),
                EventKind.EndWrite => process.Take(next.Written),
                _ => process.Take(rng.Below(process.Results)),
            }
        ).ToArray();
        if (step[Event.ActionOf(step)].Has(EventTraits.Blocked))
            return false;
        Deeds.UnionWith(Deed.In(declaration, step));
        foreach (var e in step.Where(e => e.OnRegister && e.Kind != EventKind.Read))
            written[(e.Id, e.Round)] = e.Written;
        return true;
    }

    private bool TryLetThrough(Automaton process)
    {
        if (process.Next.Kind != EventKind.Atomic)
            return MadeUpValues.Passing(process, first: 0) is { } value && TryStep(process, (_, _) => value);
        for (var tries = 0; tries < TriesOfBlock; tries++)
        {
            var madeUp = new MadeUpValues(declaration, rng);
            if (TryStep(process, (register, _) => madeUp.In(register)))
                return true;
        }

        return false;
    }
}

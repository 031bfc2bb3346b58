namespace Doorway.Model;

/// <summary>
/// How an execution begins: each register's value and, after a transient fault, the made-up results that lead each process to the
/// point where it starts.
/// </summary>
internal sealed record Start(long[] Registers, long[][]? Detours = null)
{
    private const int LongestDetour = 100;

    /// <summary>Whether an execution may begin with any value in this register.</summary>
    public static bool IsFree(Declaration declaration, DeclaredRegister register) =>
        register.Initial is null || declaration.Fault == Fault.Transient;

    public static Start Draw(Declaration declaration, Rng rng) =>
        declaration.Formal is { } formal
            ? formal.StartOf(declaration, formal.StartAt(rng.Below(formal.Starts)))
            : new(
                [
                    .. declaration.Registers.Select(register =>
                        IsFree(declaration, register) ? rng.Below(Faults.Garbage(register)) : register.Initial!.Value
                    ),
                ],
                declaration.Fault == Fault.Transient
                    ? [.. Enumerable.Range(0, declaration.Processes).Select(p => Wander(declaration, p, rng))]
                    : null
            );

    /// <summary>A process can start wherever it is between two register operations.</summary>
    public static bool CanStartAt(Section section, EventKind next) => !section.IsStopped() && !next.ContinuesWrite();

    /// <summary>What a monitor must be told of a process that starts in <paramref name="section"/> without having got there.</summary>
    public static Event[] Introduce(int process, Section section) =>
        section == Section.Critical ? [Event.OfNote(EventKind.Enter, process)] : [];

    public Automaton Spawn(Declaration declaration, int id)
    {
        var process = declaration.Spawn(id);
        foreach (var result in Detours?[id] ?? [])
        {
            if (process.IsStopped || result < 0 || result >= process.Results)
                throw new BadInputException($"process {id} cannot get to where the trace says it starts");
            process.Take(result);
        }

        return process;
    }

    public Automaton[] SpawnAll(Declaration declaration) =>
        [.. Enumerable.Range(0, declaration.Processes).Select(id => Spawn(declaration, id))];

    public Event[] Prologue(IEnumerable<Automaton> processes) =>
        [
            .. processes.SelectMany(process =>
                Detours is null || process.IsStopped ? process.Prologue : Introduce(process.Id, process.Section)
            ),
        ];

    /// <summary>What was open about this start, in words; null if nothing was.</summary>
    public string? Describe(Declaration declaration)
    {
        var facts = declaration
            .Registers.Where(register => IsFree(declaration, register))
            .Select(register => $"{register.Name()} = {register.Format(Registers[register.Id])}")
            .Concat(
                Detours is null
                    ? []
                    : SpawnAll(declaration).Select(process => $"process {process.Id} in its {process.Section.Name()} section")
            )
            .ToList();
        return facts.Count == 0 ? null : string.Join(", ", facts);
    }

    private static long[] Wander(Declaration declaration, int id, Rng rng)
    {
        var process = declaration.Spawn(id);
        List<long> results = [];
        var usable = 0;

        // Made-up results may crash correct code. The process starts at the last point before that.
        for (var left = rng.Below(LongestDetour); left > 0 && !process.IsStopped; left--)
        {
            var most = process.Next.OnRegister ? Faults.Garbage(declaration.Registers[process.Next.Id]) : long.MaxValue;
            results.Add(rng.Below(Math.Min(process.Results, most)));
            process.Take(results[^1]);
            if (!process.IsStopped && CanStartAt(process.Section, process.Next.Kind))
                usable = results.Count;
        }

        return [.. results.Take(usable)];
    }
}

namespace Doorway.Checker;

/// <summary>A kind of wait. It is told apart from every other, so that a long one cannot mask one that grows.</summary>
internal abstract record Wait
{
    /// <summary>Says that it can be this long.</summary>
    public abstract string Describe(int length);

    /// <summary>Says that it has a new <paramref name="length"/> under the <paramref name="higher"/> bounds.</summary>
    public virtual string DescribeGrowth(int before, Declaration lower, int length, Declaration higher) =>
        $"{Describe(length)}{higher.Limits()}, which it cannot{lower.Limits()}";
}

/// <summary>
/// A wait of <paramref name="Waiter"/> at a line, or of all processes, during which <paramref name="Mover"/> comes back to the line
/// <paramref name="Turn"/> again and again or, if that is null, completes operations. The waits that end when the mover
/// <paramref name="IsCutOff"/> are a kind of their own.
/// </summary>
internal sealed record LappedWait(int? Waiter, Site At, int Mover, Line? Turn, bool IsCutOff) : Wait
{
    private string Story => IsCutOff ? $"{Going} until it is cut off" : Going;

    private string Going =>
        Waiter == Mover
            ? $"process {Mover} can go round its loop{Where(At)}"
            : (Waiter is null ? "they can wait" : $"process {Waiter} can wait{Where(At)}")
                + (
                    Turn is { } line
                        ? $" while process {Mover} goes round its loop{Where(line.Site)}"
                        : $" while process {Mover} completes operations"
                );

    public override string Describe(int length) => $"{Story} {Names.Count(length, "time")}";

    public override string DescribeGrowth(int before, Declaration lower, int length, Declaration higher) =>
        $"{Story}, and the longer the higher the bound is: {Names.Count(before, "time")}{lower.Limits()}, and {length:N0}{higher.Limits()}";

    private static string Where(Site site) => site.File is null ? "" : $" at {site}";
}

/// <summary>The steps of one process's calls of an operation, until they return or, if not, are cut off.</summary>
internal sealed record CallSteps(int Process, string Operation, bool Returns) : Wait
{
    public override string Describe(int length) => $"process {Process}'s {Operation} can take {Names.Count(length, "step")}";
}

/// <summary>The greatest number of steps in one process's calls of an operation.</summary>
internal sealed record LongestCall(int Process, string Operation) : Wait
{
    public override string Describe(int length) => new CallSteps(Process, Operation, Returns: true).Describe(length);
}

/// <summary>How often a process can pass a line in one operation, by its own code and state, with no regard to fairness.</summary>
internal sealed record Passes(int Process, Line Line, bool BeforeCutOff) : Wait
{
    public override string Describe(int length) => $"process {Process} can pass {Line.Site} {Names.Count(length, "time")}";
}

/// <summary>What one search shows of the waits that a property forbids to go on for ever. Threads may add to it at once.</summary>
internal sealed class Waits(long states)
{
    private readonly Dictionary<Wait, HashSet<int>> lengths = [];
    private readonly Dictionary<Wait, Wait[]?> ceilings = [];

    /// <summary>The size of the search.</summary>
    public long States => states;

    /// <summary>What breaks the property within this search, if anything does.</summary>
    public string? Failure { get; set; }

    /// <summary>Whether there are waits that only strong fairness ends. They are cycles of the graph, and have no length.</summary>
    public bool IsUnmeasured { get; set; }

    /// <summary>What may go on beyond a cut-off that no bound moves. Null if such a cut-off is taken to hide nothing.</summary>
    public string? BehindFixedCutOff { get; set; } = "a process may be kept waiting";

    /// <summary>The kinds that must be seen to end.</summary>
    public IEnumerable<Wait> Kinds => ceilings.Keys;

    public IReadOnlySet<int> LengthsOf(Wait wait) => lengths.GetValueOrDefault(wait) ?? [];

    /// <summary>Other measures that this kind cannot outgrow, if there are any. It ends if they all do.</summary>
    public Wait[]? CeilingsOf(Wait wait) => ceilings[wait];

    /// <summary>Adds a kind that must be seen to end.</summary>
    public void Add(Wait wait, IEnumerable<int> seen, Wait[]? itsCeilings)
    {
        lock (lengths)
        {
            ceilings[wait] = itsCeilings;
            Measure(wait, seen);
        }
    }

    /// <summary>Adds what may serve as a ceiling.</summary>
    public void Measure(Wait wait, IEnumerable<int> seen)
    {
        lock (lengths)
        {
            lengths.TryAdd(wait, []);
            lengths[wait].UnionWith(seen);
        }
    }

    /// <summary>Adds as possible ceilings the passes of each line that a process's own state limits.</summary>
    public void Measure(CodeLoops[] loops)
    {
        foreach (var (process, own) in loops.Index())
        foreach (var line in own.Lines)
        foreach (var beforeCutOff in new[] { false, true })
            Measure(new Passes(process, line, beforeCutOff), own.PassesOf(line, beforeCutOff) ?? []);
    }
}

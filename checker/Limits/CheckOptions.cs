namespace Doorway.Checker;

/// <summary>How far a check has got.</summary>
/// <param name="Elapsed">The time so far.</param>
/// <param name="States">The states of the current search.</param>
/// <param name="Depth">The steps that it has looked ahead.</param>
/// <param name="Violated">A property that has been found violated, while the check goes on for the others.</param>
public readonly record struct CheckProgress(TimeSpan Elapsed, long States, int Depth, string? Violated)
{
    /// <summary>That violation, with its steps.</summary>
    public Violation? Violation { get; init; }

    /// <summary>The variable or register that keeps the search growing, with its line, once one is seen to.</summary>
    public string? Growing { get; init; }

    /// <summary>How many states the current search has found in a second, of late.</summary>
    public double StatesPerSecond { get; init; }

    /// <summary>The bytes that count towards <see cref="CheckOptions.MaxMemory"/>.</summary>
    public long Memory { get; init; }
}

/// <summary>What a check computes, and when it gives up as inconclusive.</summary>
public sealed record CheckOptions
{
    internal const int MostThreads = 1024;

    /// <summary>Whether to work out <see cref="Report.Bounds"/>.</summary>
    public bool Bounds { get; init; }

    /// <summary>Whether a large search may leave out states that make no difference. A counterexample may then not be a shortest one.</summary>
    public bool Reductions { get; init; } = true;

    /// <summary>Whether the first counterexample ends the check, and leaves the other properties inconclusive.</summary>
    public bool StopsAtViolation { get; init; }

    /// <summary>In bytes. By default, half of the machine's or the container's memory.</summary>
    public long MaxMemory { get; init; } = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2;

    /// <summary>The most states of any one search.</summary>
    public long MaxStates { get; init; } = 1_000_000_000;

    /// <summary>The time for the whole check.</summary>
    public TimeSpan MaxTime { get; init; } = TimeSpan.FromMinutes(10);

    /// <summary>By default, one for each core.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Called often during a search.</summary>
    public Action<CheckProgress>? Progress { get; init; }

    /// <summary>A search that ends within this many states is not reduced, so small protocols get their shortest counterexamples.</summary>
    internal long MostPlainStates { get; init; } = 100_000;

    /// <summary>The time that earlier checks of one search for fences have taken. It counts towards <see cref="MaxTime"/>.</summary>
    internal TimeSpan Spent { get; init; }

    /// <summary>Whether a search that keeps growing goes on after a violation. When it would be stopped depends on the machine's speed.</summary>
    internal bool OutlastsGrowth { get; init; }

    internal void Validate() => Numbers.Require(Threads, nameof(Threads), 1, MostThreads);
}

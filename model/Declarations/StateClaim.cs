namespace Doorway.Model;

/// <summary>What a protocol claims of a test on states.</summary>
internal enum ClaimKind
{
    Invariant,
    Reachable,

    /// <summary>Whenever the premise is true, the test is then or later.</summary>
    LeadsTo,
    AlwaysEventually,
    EventuallyAlways,

    /// <summary>The <see cref="FormalModel"/> has it under this name, and it has no test.</summary>
    Formula,

    /// <summary>A formula of the <see cref="FormalModel"/>, some part of which only an endless execution can break.</summary>
    EndlessFormula,
}

/// <summary>A property of the protocol's own.</summary>
internal sealed record StateClaim(string Name, Func<Valuation, bool> Test, ClaimKind Kind = ClaimKind.Invariant)
{
    public Func<Valuation, bool>? Premise { get; init; }

    /// <summary>The labels that the test could ask about, as far as that shows without running it.</summary>
    public Func<IEnumerable<int>> HeldLabels { get; init; } = () => [];

    public bool IsTemporal => Kind is ClaimKind.LeadsTo or ClaimKind.AlwaysEventually or ClaimKind.EventuallyAlways;

    /// <summary>Whether the <see cref="FormalModel"/> has it, which may also claim that a state is reachable.</summary>
    public bool IsFormula => Test is null;
}

/// <summary>The codes that registers and ghost variables hold between two steps, and where each process is.</summary>
internal sealed class Valuation(Declaration declaration, IReadOnlyList<long> registers)
{
    public long[] Registers { get; } = [.. registers];

    public long[] Ghosts { get; } = [.. declaration.Ghosts.Select(ghost => ghost.Initial)];

    public long[] Labels { get; } = [.. Enumerable.Repeat(-1L, declaration.Processes)];

    /// <summary>Empty unless the protocol asks for them, as they would make a search larger.</summary>
    public long[] Sections { get; } = new long[declaration.Definition.AsksSections ? declaration.Processes : 0];

    /// <summary>The processes whose attempt is in shared mode. This is kept only if <see cref="Sections"/> are.</summary>
    public ProcessSet Shared { get; set; }

    /// <summary>By label, this collects the processes that a test asks about.</summary>
    public ProcessSet[] Asked { get; set; } = [];

    public bool IsAt(int process, int label)
    {
        Asked[label].Add(process);
        return Labels[process] == label;
    }
}

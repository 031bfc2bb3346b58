namespace Doorway.Model;

/// <summary>Registers declared under one name. Their ids are <see cref="Width"/> numbers from <see cref="First"/> on.</summary>
internal sealed record RegisterFamily(string Name, Domain Domain, RegisterKind Kind, int First, int Width)
{
    /// <summary>
    /// Whether it is a series. Each of its declared registers is then a column, which stands for one register in every round.
    /// </summary>
    public bool IsSeries { get; init; }

    /// <summary>Whether each tick takes one off its value, down to 0.</summary>
    public bool CountsDown { get; init; }

    /// <summary>Part of the workload, not of the algorithm, so no option changes its kind.</summary>
    public bool IsScaffolding { get; init; }

    /// <summary>Its initial value was written as <c>default</c>. Traces of release 0.1.0 may start such a register with any.</summary>
    public bool StartsByDefault { get; init; }
}

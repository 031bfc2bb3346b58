namespace Doorway.Checker;

/// <summary>One search of a <see cref="BoundLadder"/>.</summary>
/// <param name="Declaration">The protocol under this rung's bounds.</param>
/// <param name="Bound">The lowest of the bounds that are doubled.</param>
/// <param name="Waits">What was measured.</param>
/// <param name="Cost">What that took.</param>
/// <param name="Merged">How many of its processes' tables were merged.</param>
/// <param name="HasCutOff">Whether it reached a cut-off.</param>
/// <param name="FixedCutOff">The doubt that comes of a cut-off which no bound moves.</param>
internal sealed record Rung(
    Declaration Declaration,
    int Bound,
    Waits Waits,
    SearchCost Cost,
    int Merged,
    bool HasCutOff,
    string? FixedCutOff
)
{
    /// <summary>Whether some line with an access was not reached.</summary>
    public bool MissesLines { get; init; }

    /// <summary>What this rung alone has against the verdict.</summary>
    public string? Flaw =>
        Waits.Failure is { } failure ? $"{failure}{Declaration.Limits()}; check with that bound to see how"
        : Waits.IsUnmeasured ? "only strong fairness ends some waits, and those cannot be measured; do without the bound"
        : FixedCutOff;

    /// <summary>Bounds can be doubled and let nobody do more, as where a counter takes long strides. That waits are no longer then shows nothing.</summary>
    public bool IsSameSearchAs(Rung other) => Cost.States == other.Cost.States;
}

/// <summary>The states of a search, and the steps that were replayed for its tables.</summary>
internal readonly record struct SearchCost(double States, double Work)
{
    public bool IsWithin(SearchCost allowed) => States <= allowed.States && Work <= allowed.Work;

    /// <summary>A guess at the cost under twice the bounds, from what it was <paramref name="before"/> they rose by a <paramref name="factor"/>.</summary>
    public SearchCost Doubled(SearchCost before, double factor)
    {
        double Next(double now, double then) => now * Math.Pow(now / Math.Max(1, then), 1 / Math.Log2(factor));
        return new(Next(States, before.States), Next(Work, before.Work));
    }
}

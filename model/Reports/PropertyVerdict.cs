namespace Doorway.Model;

/// <summary>The verdict on one property.</summary>
/// <param name="Verdict">The verdict.</param>
/// <param name="Detail">How far it reaches, what went wrong, or why nothing can be said.</param>
public sealed record PropertyVerdict(Verdict Verdict, string Detail)
{
    /// <summary>Which executions it rests on. Only a report that an earlier release stored has none.</summary>
    public Basis? Basis { get; init; }

    /// <summary>For a bounded verdict, what bounded the search, such as <c>max-ticket=4</c>.</summary>
    public IReadOnlyList<string>? Bounds { get; init; }

    /// <summary>Two verdicts are equal if they say the same, on whatever basis. So a counterexample's replay equals its check.</summary>
    public bool Equals(PropertyVerdict? other) => other is not null && (Verdict, Detail) == (other.Verdict, other.Detail);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Verdict, Detail);

    /// <summary>The basis in words, such as "bounded by max-ticket=4".</summary>
    internal string DescribeBasis() =>
        Bounds is { Count: > 0 } ? $"bounded by {string.Join(" and ", Bounds)}" : Basis?.Name() ?? "of unknown basis";

    /// <summary>As the verdict of a search within these bounds. One with none is exhaustive.</summary>
    internal PropertyVerdict Within(IReadOnlyList<string> bounds) =>
        this with
        {
            Basis = bounds.Count == 0 ? Model.Basis.Exhaustive : Model.Basis.Bounded,
            Bounds = bounds.Count == 0 ? null : bounds,
        };

    internal PropertyVerdict Requiring(Basis least) =>
        Verdict != Verdict.Holds || (Basis ?? Model.Basis.Sampled) >= least
            ? this
            : this with
            {
                Verdict = Verdict.Inconclusive,
                Detail = $"{least.Name()} is required, and this is only {DescribeBasis()}: {Detail}",
            };
}

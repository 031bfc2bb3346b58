namespace Doorway.Model;

/// <summary>What an engine concludes about a property, or about all of them.</summary>
public enum Verdict
{
    /// <summary>Nothing within the stated reach breaks it.</summary>
    Holds,

    /// <summary>There is an execution that breaks it.</summary>
    Violated,

    /// <summary>The work was cut short, or proves nothing.</summary>
    Inconclusive,

    /// <summary>A liveness property that samples cannot show to hold. It does not count towards the whole.</summary>
    NotJudged,
}

/// <summary>The verdict on one property.</summary>
/// <param name="Verdict">The verdict.</param>
/// <param name="Detail">How far it reaches, what went wrong, or why nothing can be said.</param>
public sealed record PropertyVerdict(Verdict Verdict, string Detail);

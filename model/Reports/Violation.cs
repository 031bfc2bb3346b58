namespace Doorway.Model;

/// <summary>What went wrong, and how it came to that.</summary>
/// <param name="Property">The property.</param>
/// <param name="Message">One sentence.</param>
/// <param name="Processes">The processes that it is about.</param>
/// <param name="Story">The last steps, with spin loops folded.</param>
/// <param name="StepsLeftOut">How many steps the story does not tell.</param>
/// <param name="Loop">The steps that repeat, if some do.</param>
public sealed record Violation(
    string Property,
    string Message,
    IReadOnlyList<int> Processes,
    IReadOnlyList<StoryLine> Story,
    long StepsLeftOut,
    TraceLoop? Loop = null
)
{
    /// <summary>How the execution began, where the protocol leaves that open and the story goes back that far.</summary>
    public string? Beginning { get; init; }
}

/// <summary>A step of a story.</summary>
/// <param name="Step">The step.</param>
/// <param name="Times">How often a spin loop made this read.</param>
public sealed record StoryLine(TraceStep Step, int Times);

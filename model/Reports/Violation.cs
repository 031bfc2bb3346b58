using System.Text.Json.Serialization;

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

    /// <summary>Of a history or of spans, which have no story: the few calls that matter.</summary>
    public IReadOnlyList<CitedCall>? Calls { get; init; }

    /// <summary>The key of those calls, if they have one.</summary>
    public string? Key { get; init; }

    /// <summary>Some of what the object could have held while the call that no order explains was open.</summary>
    public IReadOnlyList<string>? CouldHaveHeld { get; init; }

    /// <summary>Of a lock that was judged by times: by how much clocks would have to differ to excuse this.</summary>
    public double? ExcusingSkewSeconds { get; init; }
}

/// <summary>A state that an execution has reached, and how it got there.</summary>
/// <param name="Name">The property that claims the state to be reachable, or <c>stuck</c>.</param>
/// <param name="Message">One sentence.</param>
/// <param name="Story">The last steps, with repetitions folded.</param>
/// <param name="StepsLeftOut">How many steps the story does not tell.</param>
public sealed record Witness(string Name, string Message, IReadOnlyList<StoryLine> Story, long StepsLeftOut)
{
    internal const string Stuck = "stuck";

    /// <inheritdoc cref="Violation.Beginning"/>
    public string? Beginning { get; init; }

    /// <summary>Its name alone does not tell, as a protocol may claim a state of that name.</summary>
    internal bool IsStuck { get; init; }

    internal static Witness Of(Violation told) =>
        new(told.Property, told.Message, told.Story, told.StepsLeftOut) { Beginning = told.Beginning };
}

/// <summary>A step of a story.</summary>
/// <param name="Step">The step.</param>
/// <param name="Times">How often a spin loop made this read.</param>
public sealed record StoryLine(TraceStep Step, int Times)
{
    /// <summary>Set if the lines up to this one then repeat, and the repetitions are not told.</summary>
    public StoryRepeat? Repeat { get; init; }

    /// <summary>Whether steps just before this one are left out.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool FollowsGap { get; init; }
}

/// <summary>Lines of a story that come again: the same processes make the same accesses, at the same places in the code.</summary>
/// <param name="Lines">How many lines repeat.</param>
/// <param name="Times">How many more times.</param>
/// <param name="Steps">How many steps that makes.</param>
/// <param name="SameValues">Whether even the registers and their values are the same each time.</param>
public sealed record StoryRepeat(int Lines, int Times, long Steps, bool SameValues);

namespace Doorway.Model;

/// <summary>The words of a <see cref="TraceStep"/> as a reader gets them, where those differ from the ones that a replay compares.</summary>
internal sealed record StepWording(
    string? Text = null,
    IReadOnlyList<TracePart>? Parts = null,
    IReadOnlyList<string>? Before = null,
    IReadOnlyList<string>? After = null,
    string? At = null
);

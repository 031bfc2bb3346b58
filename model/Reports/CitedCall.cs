namespace Doorway.Model;

/// <summary>A call of a history, or a span, that a violation rests on.</summary>
/// <param name="Process">Who made it.</param>
/// <param name="Text">What it was, such as <c>read() returned 3</c>.</param>
public sealed record CitedCall(string Process, string Text)
{
    /// <summary>The file that has it. A span that came over the network has none.</summary>
    public string? File { get; init; }

    /// <summary>The line on which it begins.</summary>
    public int? Line { get; init; }

    /// <summary>The line with its outcome, if there is one.</summary>
    public int? EndLine { get; init; }

    /// <summary>Why it matters.</summary>
    public string? Role { get; init; }

    /// <summary>Of a span, the id of its trace in hexadecimal.</summary>
    public string? TraceId { get; init; }

    /// <summary>Of a span, its own id.</summary>
    public string? SpanId { get; init; }

    /// <summary>Its number among the calls of its history.</summary>
    internal int Number { get; init; }

    /// <summary>Whether it is the one at which the violation shows.</summary>
    internal bool IsCulprit { get; init; }
}

namespace Doorway.Model;

/// <summary>Something that happened to a run's platform.</summary>
/// <param name="Seconds">When, from the start of the run.</param>
/// <param name="Kind">The kind of injected fault, or <c>crash</c>, <c>restart</c>, <c>lost-register</c>, <c>lost-silo</c>, <c>blocked</c> or <c>missed</c>.</param>
/// <param name="Message">One sentence.</param>
public sealed record Incident(double Seconds, string Kind, string Message)
{
    /// <summary>The silo's name.</summary>
    public string? Silo { get; init; }

    /// <summary>The process that it befell.</summary>
    public int? Process { get; init; }

    /// <summary>The section in which it was last seen.</summary>
    public string? Section { get; init; }

    /// <summary>Whether steps of it were lost.</summary>
    public bool? Gap { get; init; }

    /// <summary>The register that was lost.</summary>
    public string? Register { get; init; }

    /// <summary>How long a fault was to last, if it was to end by itself.</summary>
    public double? ForSeconds { get; init; }
}

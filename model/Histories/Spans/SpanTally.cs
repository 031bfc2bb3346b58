namespace Doorway.Model;

/// <summary>Some spans of one key that cannot all be right. The first came on top of the others.</summary>
internal sealed record SpanConflict(string Property, LockSpan Late, LockSpan[] Others, long? Margin);

/// <summary>What the spans of all keys have shown so far. It has a fixed size.</summary>
internal sealed class SpanTally
{
    public long Spans { get; set; }

    public long Holds { get; set; }

    /// <summary>The waits that led to a hold.</summary>
    public long Waits { get; set; }

    /// <summary>The waits that seem to have gone before one that was ahead. Not each is a conflict, as a wait may have given up.</summary>
    public long ApparentOvertakings { get; set; }

    public long Late { get; set; }

    public long Repeats { get; set; }

    public long Refused { get; set; }

    /// <summary>Why the first of those was refused.</summary>
    public string? WhyRefused { get; set; }

    public long Keys { get; set; }

    /// <summary>How many idle keys have been dropped for want of room, with their highest tokens.</summary>
    public long ForgottenTokens { get; set; }

    public bool HasDoorways { get; set; }

    public bool HasModes { get; set; }

    /// <summary>The properties for which two spans have come that could have conflicted.</summary>
    public HashSet<string> Tested { get; } = [];

    /// <summary>By property, how many conflicts there have been.</summary>
    public Dictionary<string, long> Conflicts { get; } = [];

    /// <summary>By property, how many pairs of spans were forgotten while it was still unknown whether they are rivals.</summary>
    public Dictionary<string, long> Unsettled { get; } = [];

    /// <summary>Two hosts that held one lock, though nothing says how far their clocks agree.</summary>
    public (string One, string Other)? Hosts { get; set; }

    /// <summary>By property, the most that those clocks would have to differ to excuse what they show.</summary>
    public Dictionary<string, long> MarginsBetweenHosts { get; } = [];

    /// <summary>Whether processes that name no host were taken to share a clock.</summary>
    public bool AssumesOneHost { get; set; }
}

namespace Doorway.Model;

/// <summary>The facts about a protocol that decide which built-in properties apply to it, and which of those it claims.</summary>
internal sealed record ProtocolTraits
{
    public bool IsLock { get; init; }

    /// <summary>Whether it has entries or calls.</summary>
    public bool HasOperations { get; init; }

    /// <summary>Whether some operation declares the most steps that a call may take.</summary>
    public bool HasStepBounds { get; init; }

    public bool HasSpecification { get; init; }

    public bool HasAssertions { get; init; }

    public bool IsChannel { get; init; }

    /// <summary>Whether the scenario's medium delays writes.</summary>
    public bool DelaysWrites { get; init; }
}

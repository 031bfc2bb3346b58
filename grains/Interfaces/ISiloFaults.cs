namespace Doorway.Grains;

/// <summary>How a silo ends or freezes its own OS process when a run asks it to. A silo that has no such service refuses.</summary>
internal interface ISiloFaults
{
    /// <summary>How long a silo goes on after it has agreed, so that its answer gets out.</summary>
    static readonly TimeSpan Grace = TimeSpan.FromMilliseconds(50);

    /// <summary>Why it cannot, as the end of a sentence that begins with its name; or null if it can.</summary>
    string? BarTo(InjectionKind kind);

    void Suffer(InjectionKind kind, TimeSpan length);
}

namespace Doorway.Checker;

/// <summary>Finds the fences that a protocol needs where writes are delayed.</summary>
public static class FenceFinder
{
    /// <summary>
    /// Gives every smallest set of sites as <see cref="Report.Fences"/>. The <paramref name="scenario"/> names the memory, and any
    /// fences that it has are taken as given. The time limit is for all checks together.
    /// </summary>
    /// <exception cref="BadInputException">The scenario does not fit the protocol, or its code breaks a rule whatever the fences.</exception>
    public static Report Find(
        ProtocolClass protocol,
        Scenario scenario,
        CheckOptions? options = null,
        CancellationToken interrupt = default
    ) => new FenceSearch(new(protocol, scenario, exhaustive: true), options ?? new(), null, interrupt).Run().OrThrow();
}

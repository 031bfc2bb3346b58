namespace Doorway.Model;

/// <summary>What came of one fault in a run of real code.</summary>
/// <param name="Fault">As <c>--inject</c> takes it.</param>
/// <param name="Verdict">It holds if the code survived the fault, and is not judged if the fault was not tried.</param>
/// <param name="Detail">One sentence.</param>
public sealed record FaultTrial(string Fault, Verdict Verdict, string Detail)
{
    /// <summary>The command line that injects this fault alone.</summary>
    public string? Command { get; init; }
}

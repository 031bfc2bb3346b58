namespace Doorway.Grains;

/// <summary>Which link brings which medium onto a cluster.</summary>
internal static class MediumLinks
{
    /// <exception cref="BadInputException">The medium has no link.</exception>
    public static MediumLink For(
        Medium medium,
        int process,
        RegisterLink registers,
        HybridClock clock,
        Outbox outbox,
        Func<bool> mustStop
    ) =>
        medium switch
        {
            { HasParts: false } => new MediumLink(),
            WeakMemory memory => new BufferLink(memory.NewPart(process), registers, clock, outbox, mustStop),
            _ => throw new BadInputException($"{medium.Description} cannot run on a cluster; use check or simulate"),
        };
}

namespace Doorway.Grains;

/// <summary>Which link brings which medium onto a cluster.</summary>
internal static class MediumLinks
{
    /// <exception cref="BadInputException">The medium has no link.</exception>
    public static MediumLink For(ProcessParts parts, RegisterLink registers, Rng rng) =>
        parts.Layout.Declaration.Medium switch
        {
            { HasParts: false } => new MediumLink(),
            WeakMemory memory => new BufferLink(memory.NewPart(parts.Process.Id), registers, parts.Clock, parts.Outbox, parts.MustStop),
            Surroundings => new SurroundingsLink(parts, new((long)rng.Next())),
            var other => throw new BadInputException($"{other.Description} cannot run on a cluster; use check or simulate"),
        };
}

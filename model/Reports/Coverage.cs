namespace Doorway.Model;

/// <summary>What the protocol has, and no execution reached. After a violation, the engine may have stopped before it got there.</summary>
/// <param name="UnreachedAccesses">The lines that access a register, as file and line.</param>
/// <param name="UnreachedLabels">The labels that were never marked.</param>
/// <param name="UnreachedOperations">The operations that were never called.</param>
/// <param name="CutOff">The processes that reached a <see cref="Protocol.CutOff"/>.</param>
public sealed record Coverage(
    IReadOnlyList<string> UnreachedAccesses,
    IReadOnlyList<string> UnreachedLabels,
    IReadOnlyList<string> UnreachedOperations,
    IReadOnlyList<int> CutOff
)
{
    internal static Coverage Of(Instance instance, Evidence evidence)
    {
        List<Site> lines = [];
        foreach (var site in instance.Protocol.Listing.AccessSites)
            if (!evidence.Sites.Contains(site))
                lines.Add(site);
        if (lines.Count > 1)
            lines.Sort((a, b) => a.File == b.File ? a.Line - b.Line : string.CompareOrdinal(a.File, b.File));
        return new(
            lines.ConvertAll(site => site.ToString()),
            [.. instance.Labels.Where((_, id) => !evidence.IsMarked(id))],
            [.. instance.Operations.Where((_, id) => evidence.Callers(id).IsEmpty).Select(operation => operation.Name)],
            evidence.CutOff.ToArray()
        );
    }
}

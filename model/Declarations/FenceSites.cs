using System.Collections.Immutable;

namespace Doorway.Model;

/// <summary>
/// The places in a protocol where a fence can be added, and those at which a scenario has added one. A site is a line with a plain
/// write, or a lock's write to its <see cref="Declaration.HiddenWord"/>. Fences matter only where the medium delays writes.
/// </summary>
internal sealed class FenceSites
{
    private readonly IProtocolDefinition protocol;
    private readonly DeclaredRegister? hiddenWord;
    private readonly HashSet<Site> fencedLines = [];

    /// <exception cref="BadInputException">One of those <paramref name="asked"/> for is no site, or could be several.</exception>
    public FenceSites(IProtocolDefinition protocol, DeclaredRegister? hiddenWord, IReadOnlyList<string>? asked)
    {
        this.protocol = protocol;
        this.hiddenWord = hiddenWord;
        if (asked is not { Count: > 0 })
            return;
        Fenced = [.. All.Intersect([.. asked.Select(Find)])];
        fencedLines = [.. protocol.WriteSites.Where(site => Fenced.Contains(site.ToString()))];
    }

    /// <summary>Every site, in order of file and line, with the critical section last.</summary>
    public ImmutableArray<string> All =>
        [
            .. protocol
                .WriteSites.OrderBy(site => site.FileName, StringComparer.Ordinal)
                .ThenBy(site => site.Line)
                .Select(site => site.ToString())
                .Distinct(),
            .. protocol.IsLock ? [Declaration.CriticalSection] : Array.Empty<string>(),
        ];

    /// <summary>The sites that the scenario has given a fence, in the order and spelling of <see cref="All"/>.</summary>
    public ImmutableArray<string> Fenced { get; } = [];

    public bool HasFenceAfter(in Event write) =>
        write.Id == hiddenWord?.Id ? Fenced is [.., Declaration.CriticalSection] : fencedLines.Contains(write.Site);

    /// <summary>The site of a write, or null if a fault makes it.</summary>
    public string? SiteOf(in Event write) =>
        write.Id == hiddenWord?.Id ? Declaration.CriticalSection
        : write.Site.File is null ? null
        : write.Site.ToString();

    /// <summary>The site that a user means. A file may be given with its folder, or left out where the line tells.</summary>
    public string Find(string? text)
    {
        var sites = All.ToList();
        var name = (text ?? "").Trim();
        name = name[(name.LastIndexOfAny(['/', '\\']) + 1)..];
        var matches = sites.Contains(name)
            ? [name]
            : sites.FindAll(site =>
                site.Equals(name, StringComparison.OrdinalIgnoreCase) || site.EndsWith($":{name}", StringComparison.Ordinal)
            );
        return matches switch
        {
            [var site] => site,
            [] => throw new BadInputException(
                $"'{text}' is no site for a fence, which is a line with a Write; {protocol.Name} has {string.Join(", ", sites.DefaultIfEmpty("none"))}"
            ),
            _ => throw new BadInputException($"the site '{text}' could be {string.Join(" or ", matches)}; name one of those"),
        };
    }
}

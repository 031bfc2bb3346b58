namespace Doorway.Model;

// What matters where the medium delays writes: the data that a lock guards, and the fences that the scenario adds to the code.
internal sealed partial class Declaration
{
    /// <summary>The name of the hidden word, and of the site of the write to it.</summary>
    public const string CriticalSection = "critical-section";

    private readonly HashSet<Site> fenced;

    /// <summary>Where writes are delayed, what each critical section writes. It stands for the data that the lock guards.</summary>
    public DeclaredRegister? HiddenWord { get; }

    /// <summary>Where a fence can be added, in order of file and line, with the critical section last.</summary>
    public List<string> FenceSites =>
        [
            .. Definition
                .WriteSites.OrderBy(site => site.FileName, StringComparer.Ordinal)
                .ThenBy(site => site.Line)
                .Select(site => site.ToString())
                .Distinct(),
            .. IsLock ? [CriticalSection] : Array.Empty<string>(),
        ];

    /// <summary>The sites that the scenario has given a fence, in that order and spelling.</summary>
    public List<string> Fences { get; } = [];

    public bool HasFenceAfter(in Event write) => write.Id == HiddenWord?.Id ? Fences is [.., CriticalSection] : fenced.Contains(write.Site);

    /// <summary>Null for a write that a fault makes.</summary>
    public string? SiteOf(in Event write) =>
        write.Id == HiddenWord?.Id ? CriticalSection
        : write.Site.File is null ? null
        : write.Site.ToString();

    /// <summary>The site that a user means. A file may be given with its folder, or left out where the line tells.</summary>
    public string FindSite(string? text)
    {
        var sites = FenceSites;
        var name = (text ??= "").Trim();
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
                $"'{text}' is no site for a fence, which is a line with a Write; {Definition.Name} has {string.Join(", ", sites.DefaultIfEmpty("none"))}"
            ),
            _ => throw new BadInputException($"the site '{text}' could be {string.Join(" or ", matches)}; name one of those"),
        };
    }

    // Not in another process's view, which is compared with this one before it has the word.
    private DeclaredRegister? DeclareHiddenWord()
    {
        if (!Medium.DelaysWrites || !IsLock || DeclaredBy != 0)
            return null;
        if (Families.Exists(family => family.Name == CriticalSection))
            throw new BadInputException(
                $"under {Medium.Name} no register can be named {CriticalSection}; rename that of {Definition.Name}"
            );
        if (OwnProperty(Property.Handoff) is not null)
            throw new BadInputException($"under {Medium.Name} {Property.Handoff} is a built-in property; rename that of {Definition.Name}");
        Families.Add(new(CriticalSection, Domain.None, RegisterKind.Atomic, Registers.Count, 1) { IsScaffolding = true });
        Registers.Add(new(Registers.Count, Families[^1], null, null) { Initial = 0 });
        return Registers[^1];
    }

    private HashSet<Site> FindFences()
    {
        if (Scenario.Fences is not { Count: > 0 } asked)
            return [];
        Fences.AddRange(FenceSites.Intersect([.. asked.Select(FindSite)]));
        return [.. Definition.WriteSites.Where(site => Fences.Contains(site.ToString()))];
    }
}

using Doorway.Protocols;

namespace Doorway.Client;

/// <summary>The answer of a search for fences, in the protocol's source.</summary>
internal static class FencesText
{
    public static void Print(Terminal terminal, Declaration declaration, Report report, IReadOnlyList<IReadOnlyList<string>> sets)
    {
        terminal.Wrap("", Headline(declaration, report, sets));
        terminal.Out.WriteLine();
        if (sets is [] or [[]])
            return;
        var width = sets.SelectMany(set => set).Max(site => site.Length);
        foreach (var (k, set) in sets.Index())
        {
            if (k > 0)
                terminal.Out.WriteLine("or");
            foreach (var site in set)
                terminal.Wrap($"  {terminal.Bold(site.PadRight(width))}  ", LineAt(declaration.Definition, site), width + 4);
        }

        terminal.Out.WriteLine();
        foreach (var need in report.FenceNeeds ?? [])
            terminal.Wrap($"  without {need.Site.PadRight(width)}  ", $"{need.Violation.Property}: {need.Violation.Message}");
        terminal.Out.WriteLine();
    }

    private static string Headline(Declaration declaration, Report report, IReadOnlyList<IReadOnlyList<string>> sets)
    {
        var more = declaration.Fences.Length > 0 ? " further" : "";
        return sets switch
        {
            [] when report.Error is not null => "The protocol's code fails, even with a fence at every site:",
            [] => "No set of fences is enough. Here is the check with one at every site:",
            [[]] => $"No{more} fence is needed.",
            _ when report.Verdict != Verdict.Holds => $"A{more} fence after each of these writes is enough, though other sets may be too:",
            [{ Count: var size }] => $"It needs {Names.Count(size, $"{more} fence".Trim())}, after:",
            _ => $"It needs {Names.Count(sets[0].Count, $"{more} fence".Trim())}, in one of {sets.Count} ways, after:",
        };
    }

    // A user's protocol may be built from the shipped ones.
    private static string LineAt(IProtocolDefinition protocol, string site)
    {
        if (site == Declaration.CriticalSection)
            return "(the critical section's own writes: put the fence first in the exit code)";
        var colon = site.LastIndexOf(':');
        var source = protocol.Sources.GetValueOrDefault(site[..colon])
            ?? ((IProtocolDefinition)BuiltIn.All[0]).Sources.GetValueOrDefault(site[..colon]);
        return source?.ReplaceLineEndings("\n").Split('\n').ElementAtOrDefault(int.Parse(site[(colon + 1)..]) - 1)?.Trim() ?? "";
    }
}

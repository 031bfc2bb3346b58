namespace Doorway.Grains;

/// <summary>The places of real code at which a fault can be aimed.</summary>
internal static class RealAims
{
    /// <summary>The place as an <see cref="Ambush"/> has it, and the words for being there.</summary>
    /// <exception cref="BadInputException">The code has no such place.</exception>
    public static (string Place, string Words) In(this Aim aim, RealDeclaration code)
    {
        var sections = SectionsOf(code);
        if (sections.TryGetValue(aim.Place, out var words))
            return (aim.Place, words);
        if (aim.Place == Ambush.Waiting && code.IsLock)
            throw new BadInputException(
                $"one holder of {code.Name} keeps nobody waiting, so no fault can be aimed there; aim it at critical, or at a Mark"
            );
        var mark = aim.Place.StartsWith(Ambush.Marked, StringComparison.Ordinal) ? aim.Place[Ambush.Marked.Length..] : aim.Place;
        var isLine = mark.Contains(".cs:", StringComparison.OrdinalIgnoreCase);
        if (code.Marks is not { } marks || marks.Contains(mark))
            return (Ambush.Marked + mark, isLine ? $"at {mark}" : $"at the label {mark}");
        throw isLine
            ? new BadInputException($"{mark} has no Mark, and real code can be stopped only there; put await Mark(\"name\") on that line")
            : BadInputException.Unknown($"section or label of {code.Name}", aim.Place, sections.Keys.Concat(marks));
    }

    /// <summary>The sections and marks of the code, as an aim names them.</summary>
    public static IEnumerable<string> PlacesOf(RealDeclaration code)
    {
        var sections = SectionsOf(code);
        var labels = (code.Marks ?? []).Where(mark => !mark.Contains(':'));
        return sections.Keys.Concat(labels.Select(label => sections.ContainsKey(label) ? Ambush.Marked + label : label));
    }

    private static Dictionary<string, string> SectionsOf(RealDeclaration code)
    {
        if (!code.IsLock)
            return new() { [Ambush.Idle] = "idle", [Ambush.InCall] = "in a call" };
        Dictionary<string, string> sections = new()
        {
            [Ambush.Noncritical] = "in its noncritical section",
            [Ambush.Doorway] = "about to acquire",
            [Ambush.Critical] = "in its critical section",
            [Ambush.Exit] = "about to release",
        };
        if (code.HasReaders || code.Terms.MostInside is null)
            sections[Ambush.Waiting] = "waiting behind a holder";
        if (code.HasReaders)
            (sections[Ambush.Shared], sections[Ambush.Exclusive]) = ("inside in shared mode", "inside in exclusive mode");
        return sections;
    }
}

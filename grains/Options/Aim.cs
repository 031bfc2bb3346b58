using System.Globalization;
using System.Text.Json.Serialization;

namespace Doorway.Grains;

/// <summary>Where a fault waits for a process, in place of a time: <c>PLACE[#N|#every|#TIME]</c>.</summary>
/// <param name="Place">A section, a label, or a line as in <c>my-lock.cs:15</c>. A label that could be taken for anything else follows <c>label:</c>.</param>
/// <param name="Visit">Which arrival there it strikes, counted from 1 over all processes that it watches; or null for every one.</param>
internal sealed record Aim(string Place, int? Visit)
{
    private const string Every = "every";
    private const string LabelPrefix = "label:";

    private static readonly Section[] OfLock = [Section.Noncritical, Section.Doorway, Section.Waiting, Section.Critical, Section.Exit];
    private static readonly Section[] OfObject = [Section.Noncritical, Section.InCall];

    /// <summary>Arrivals before this time of the run are not counted.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public TimeSpan? From { get; init; }

    /// <summary>The sections and labels of a protocol, as an aim names them.</summary>
    public static IEnumerable<string> PlacesOf(Declaration declaration)
    {
        var sections = (declaration.IsLock ? OfLock : OfObject).Select(section => section.NameIn(declaration.IsLock)).ToList();
        var labels = declaration.Labels.Select(label => sections.Contains(label) ? LabelPrefix + label : label);
        return declaration.HasOperations ? sections.Concat(labels) : labels;
    }

    /// <summary>Null if the text is meant as a time.</summary>
    public static Aim? Parse(string text)
    {
        var parts = text.Split('#', StringSplitOptions.TrimEntries);
        if (parts is [var only] && !only.Contains(':') && only is "" or ['.' or '-' or >= '0' and <= '9', ..])
            return null;
        return parts switch
        {
            [var place] => new(place, 1),
            [var place, Every] => new(place, null),
            [var place, var which] when int.TryParse(which, NumberStyles.None, CultureInfo.InvariantCulture, out var visit) && visit > 0 =>
                new(place, visit),
            [var place, [>= '0' and <= '9', .., >= 'a' and <= 'z'] time] => new(place, 1)
            {
                From = Durations.Parse(time, "the time from which a fault is aimed"),
            },
            _ => throw new BadInputException(
                $"'{text}' is no aim of a fault; write it like critical, critical#3, critical#{Every} or critical#2s"
            ),
        };
    }

    /// <summary>A test of whether a process is at the place between two steps, and the words for being there.</summary>
    /// <exception cref="BadInputException">The protocol has no such place.</exception>
    public (Func<Automaton, bool> Has, string Words) In(Declaration declaration)
    {
        var sections = declaration.IsLock ? OfLock : OfObject;
        string NameOf(Section section) => section.NameIn(declaration.IsLock);
        if (Array.FindIndex(sections, section => NameOf(section) == Place) is >= 0 and var found)
            return (
                process => process.Section == sections[found],
                sections[found] == Section.InCall ? "in a call"
                : declaration.IsLock ? $"in its {Place} section"
                : Place
            );
        var name = Place.StartsWith(LabelPrefix, StringComparison.Ordinal) ? Place[LabelPrefix.Length..] : Place;
        if (declaration.Labels.IndexOf(name) is >= 0 and var label)
            return (process => process.LabelId == label, $"at the label {name}");
        var lines = declaration.Definition.AccessSites.Where(site => $"{site}" == Place).ToArray();
        if (lines.Length > 0)
            return (process => Array.IndexOf(lines, process.Next.Site) >= 0, $"about to take its step at {Place}");
        var places = Place.Contains('.')
            ? declaration.Definition.AccessSites.Select(site => $"{site}").Distinct()
            : sections.Select(NameOf).Concat(declaration.Labels);
        throw BadInputException.Unknown(
            $"{(Place.Contains('.') ? "line with an access" : "section or label")} of {declaration.Definition.Name}",
            Place,
            places
        );
    }

    /// <summary>What the words for being at the place lack, where no process has come there as it was asked.</summary>
    public string Shortfall() =>
        From is { } time ? $" after {Durations.Format(time)}"
        : Visit > 1 ? " that often"
        : "";

    public override string ToString() =>
        From is { } time ? $"{Place}#{Durations.Format(time)}"
        : Visit == 1 ? Place
        : $"{Place}#{Visit?.ToString(CultureInfo.InvariantCulture) ?? Every}";
}

using System.Collections.Concurrent;

namespace Doorway.Languages.Tla;

/// <summary>What TLC would warn of, once for each place. Some of it shows only in an evaluation, on any thread.</summary>
internal sealed class Warnings
{
    private const int MostShown = 20;

    private readonly ConcurrentDictionary<Place, string> found = [];

    /// <summary>As notes of a report.</summary>
    public IEnumerable<string> Notes =>
        found
            .OrderBy(each => each.Key.File, StringComparer.Ordinal)
            .ThenBy(each => (each.Key.Line, each.Key.Column))
            .Select(each => $"warning: {each.Key.Site}: {each.Value}")
            .Distinct()
            .Take(MostShown);

    /// <summary>For code that comes by often, and should not word its warning each time.</summary>
    public bool Has(Place place) => found.ContainsKey(place);

    public void Add(Place place, string message) => found.TryAdd(place, message);
}

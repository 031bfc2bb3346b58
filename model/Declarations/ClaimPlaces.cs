namespace Doorway.Model;

internal static class ClaimPlaces
{
    /// <summary>Numbers the pairs of a property of the protocol's own and a place, for <see cref="PlaceEvidence"/>.</summary>
    public static int NumberOf(this Declaration declaration, string property, Place place) =>
        declaration.StateClaims.IndexOf(declaration.OwnProperty(property)!, 0, ReferenceEqualityComparer.Instance)
            * Place.Count(declaration.Labels.Length)
        + place.Number;

    /// <summary>Records, by label, the processes that a property has <paramref name="asked"/> about.</summary>
    public static void NoteAsked(this Declaration declaration, Evidence evidence, string property, ProcessSet[] asked)
    {
        foreach (var (label, processes) in asked.Index())
        foreach (var process in processes)
            evidence.Places.Asked.Add(declaration.NumberOf(property, Place.OfLabel(label)), process);
    }

    /// <summary>Every section and label.</summary>
    public static IEnumerable<Place> Places(this Declaration declaration) =>
        Enumerable.Range(0, Place.Count(declaration.Labels.Length)).Select(number => new Place(number));
}

namespace Doorway.Languages.Tla;

/// <summary>Where something stands in a module or a configuration. Lines and columns count from 1.</summary>
internal readonly record struct Place(string? File, int Line, int Column)
{
    public Site Site => new(File, Line);

    public TlaException Error(string message) => new(message, this);
}

/// <summary>A value exists, and cannot be had here: it is too large to be listed, or only a run of TLC knows it.</summary>
internal sealed class UnlistableException(string problem, Place place = default) : TlaException(problem, place);

/// <summary>Something that cannot be read or evaluated. Code that knows no place throws it without, and a caller adds one.</summary>
internal class TlaException(string problem, Place place = default) : Exception(problem)
{
    public Place Place { get; private set; } = place;

    public string Located => Place.File is null ? Message : $"{Place.Site}: {Message}";

    /// <summary>For an exception filter, which it never passes, so that the innermost place is kept at no cost.</summary>
    public bool Locate(Place at)
    {
        if (Place.File is null)
            Place = at;
        return false;
    }

    /// <summary>As the rest of Doorway knows it.</summary>
    public ProtocolException AsBadInput() => new(Place.Site, Message);

    /// <summary>Does some work, and throws what goes wrong <see cref="AsBadInput"/>.</summary>
    public static T Translating<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (TlaException thrown)
        {
            throw thrown.AsBadInput();
        }
    }
}

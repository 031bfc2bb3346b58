namespace Doorway.Checker.Tests.Messages;

internal enum Stage
{
    Resting,
    Trying,
    Inside,
    Left,
    Exiting,
    Down,
}

/// <summary>A message in flight, with the ticks for which it has been so.</summary>
internal readonly record struct Letter(int From, int To, int Message, int Age);

/// <summary>One process of a <see cref="NaiveWorld"/>.</summary>
internal record struct Party
{
    public Stage Stage;
    public Fields Fields;
    public int Attempts;

    /// <summary>The line whose wait it is at, and the ticks that this has left.</summary>
    public int Line,
        Patience;

    /// <summary>The ticks that each alarm has left. One that is due counts on below 0, if pauses are bounded.</summary>
    public int? Bell,
        Beat;

    /// <summary>The ticks for which it has been able to move.</summary>
    public int Pause;

    public bool IsPastDoorway;

    /// <summary>A bit for each process whose doorway ended before this one's began, and that has not left since.</summary>
    public int Ahead;
}

/// <summary>One state of a design, with every message and every timer spelled out.</summary>
internal sealed record NaiveWorld(Party[] Parties, List<Letter> Letters)
{
    public int Losses { get; init; }

    public int Duplicates { get; init; }

    public int Crashes { get; init; }

    public NaiveWorld Copy() => this with { Parties = [.. Parties], Letters = [.. Letters] };

    public bool Equals(NaiveWorld? other) =>
        other is not null
        && (Losses, Duplicates, Crashes) == (other.Losses, other.Duplicates, other.Crashes)
        && Parties.SequenceEqual(other.Parties)
        && Letters.SequenceEqual(other.Letters);

    public override int GetHashCode()
    {
        var hash = new HashCode();
        hash.Add((Losses, Duplicates, Crashes));
        foreach (var party in Parties)
            hash.Add(party);
        foreach (var letter in Letters)
            hash.Add(letter);
        return hash.ToHashCode();
    }
}

namespace Doorway.Model;

/// <summary>What a scheduler decides: who moves, and with what result or whether by a fault.</summary>
internal readonly record struct Choice(int Process, long Result, bool IsFault = false)
{
    /// <summary>Whether the medium moves. If so, it is the part with that number, and the result numbers one of its steps.</summary>
    public bool IsOfMedium { get; init; }

    public Mover Mover => new(Process, IsOfMedium);

    public static Choice OfMedium(int part, long step) => new(part, step) { IsOfMedium = true };
}

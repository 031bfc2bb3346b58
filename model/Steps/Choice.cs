namespace Doorway.Model;

/// <summary>What a scheduler decides: who moves, and with what result or whether by a fault.</summary>
internal readonly record struct Choice(int Process, long Result, bool IsFault = false)
{
    /// <summary>If so, the part of the medium with that number moves, and the result numbers one of its steps.</summary>
    public bool IsOfMedium { get; init; }

    public Mover Mover => new(Process, IsOfMedium);

    public static Choice OfMedium(int part, long step) => new(part, step) { IsOfMedium = true };
}

namespace Doorway.Model;

/// <summary>Who takes a step: the process with this number, or the part of the medium.</summary>
internal readonly record struct Mover(int Number, bool IsPart)
{
    /// <summary>The set of this process alone, which is empty if the mover is a part of the medium.</summary>
    public ProcessSet Processes => new((IsPart ? 0UL : 1UL) << Number);

    public static Mover Process(int number) => new(number, IsPart: false);

    public static Mover Part(int number) => new(number, IsPart: true);

    public bool IsAmong(ProcessSet processes) => !IsPart && processes.Contains(Number);
}

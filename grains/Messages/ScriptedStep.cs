namespace Doorway.Grains;

/// <summary>A <see cref="Choice"/> on its way to a process.</summary>
[GenerateSerializer, Immutable]
internal readonly record struct ScriptedStep(int Process, long Result, bool IsFault, bool IsOfMedium = false)
{
    /// <summary>How many ticks the script has had before it. A script takes no real time.</summary>
    [Id(0)]
    public long Ticks { get; init; }

    public static ScriptedStep Of(Choice choice) => new(choice.Process, choice.Result, choice.IsFault, choice.IsOfMedium);
}

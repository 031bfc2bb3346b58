namespace Doorway.Grains;

/// <summary>A <see cref="Choice"/> on its way to a process.</summary>
[GenerateSerializer, Immutable]
internal readonly record struct ScriptedStep(int Process, long Result, bool IsFault, bool IsOfMedium = false)
{
    public static ScriptedStep Of(Choice choice) => new(choice.Process, choice.Result, choice.IsFault, choice.IsOfMedium);
}

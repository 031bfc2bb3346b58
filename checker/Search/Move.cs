namespace Doorway.Checker;

/// <summary>A step from one (node, register state), as changes to the packed words.</summary>
internal readonly record struct Move(
    int NodeWord,
    ulong NodeChange,
    int RegisterWord,
    ulong RegisterChange,
    ObservedStep? Observed,
    RegisterEffect[]? Effects,
    MoveTraits Traits,
    Choice Choice
)
{
    /// <summary>Where it has an empty list of effects, it is no step, but leads to this stage of an atomic block.</summary>
    public int Stage => (int)NodeChange;

    public static Move ToStage(int stage) => new() { NodeChange = (uint)stage, Effects = [] };
}

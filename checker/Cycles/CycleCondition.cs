namespace Doorway.Checker;

/// <summary>
/// A fairness condition: an action that a cycle must take. Under weak fairness it must do so if the action is enabled at all of its
/// nodes, and under strong fairness if it is enabled at any. What every cycle must do is an action that is always enabled.
/// </summary>
internal abstract class CycleCondition<TArc>
{
    public virtual bool IsStrong => false;

    /// <summary>Whether the action, once enabled, stays so until it is taken. That spares a search the look at every node of a component.</summary>
    public virtual bool IsPersistent => false;

    public abstract bool IsEnabled(int node);

    public abstract bool IsTaken(int from, TArc arc);
}

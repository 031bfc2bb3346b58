namespace Doorway.Model;

/// <summary>
/// What the calls of one history do to an object, for an <see cref="OrderSearch"/>. Calls and states are numbers, and two states are the
/// same exactly if their numbers are. Only <see cref="Apply"/> is needed. The other members save work where more is known of the object.
/// </summary>
internal abstract class CallEffects
{
    /// <summary>How much work has been done beyond the search's own, in its moves. Asking a user's specification costs several.</summary>
    public virtual long Work => 0;

    /// <summary>Roughly how much memory the states take.</summary>
    public virtual long Bytes => 0;

    /// <summary>Adds each state to which the call can lead with the result that it had, or with any if its outcome is unknown.</summary>
    public abstract void Apply(long state, int call, List<long> next);

    /// <summary>
    /// Lets a ready call take effect if no order could be the worse for that, so that no other need be tried. A read that gets the right
    /// result is such a call: wherever an order has it later, it can be moved here.
    /// </summary>
    public virtual bool TryAtOnce(ref long state, int call) => false;

    /// <summary>Whether a call may have taken effect before the roots, and so can pass its end with no effect.</summary>
    public virtual bool MayHaveHappened(int call) => false;

    /// <summary>Whether it is certain already that no order can go on from here to the end.</summary>
    public virtual bool IsDoomed(long state, List<int> ready) => false;

    /// <summary>
    /// Adds the kinds of call of unknown outcome that are worth trying next. If any order goes on from here, one must begin with a ready
    /// call or with one of those. It suffices to think of the calls that a ready one needs, as all others can be put off.
    /// </summary>
    public virtual void AddWorthTrying(CallOrder order, long state, int passed, List<int> ready, List<int> kinds) =>
        kinds.AddRange(order.UnknownKinds);
}

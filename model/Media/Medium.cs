namespace Doorway.Model;

/// <summary>
/// Whatever lies between the processes and their registers. The engines know no medium but by this class and <see cref="MediumPart"/>.
/// <para>
/// A medium consists of parts, each with a state, steps of its own, and weak fairness for those. Before a process takes an action, the
/// part that <see cref="PartFor"/> names decides whether the action must wait, is served there, or passes through to its register.
/// The medium itself never changes, so threads can share it. Plain memory is the medium with no parts.
/// </para>
/// </summary>
internal abstract class Medium
{
    public static Medium Plain { get; } = new PlainMemory();

    /// <summary>What a report gives as its memory, as in "tso memory", or null if it goes without saying.</summary>
    public abstract string? Name { get; }

    /// <summary>The same as a phrase for a message.</summary>
    public virtual string Description => $"the medium {Name}";

    /// <summary>What a message calls one of its parts.</summary>
    public virtual string PartName => "part of the medium";

    public virtual bool HasParts => true;

    /// <summary>
    /// Whether the parts serve every plain write, and take it to its register later by an <see cref="Event.IsArrival">arrival</see>.
    /// Each process's writes must go to the part of its own number, as an arrival tells the monitors whose write it is by that number.
    /// Registers are then atomic, a fence is a step, and a lock must hand over what its critical section wrote. If not, they serve none.
    /// </summary>
    public virtual bool DelaysWrites => false;

    /// <summary>How much a part can hold, if a user can set that. A verdict is bounded if some action has had to wait for room.</summary>
    public virtual PartCapacity? Capacity => null;

    /// <summary>How many parts there are. A trace shows the steps of each under the process of the same number, so there can be no more.</summary>
    public virtual int PartsAmong(int processes) => processes;

    /// <summary>A part as every execution begins with it.</summary>
    public abstract MediumPart NewPart(int number);

    /// <summary>The part that decides on an action, or null if none does.</summary>
    public virtual int? PartFor(in Event action) => action.Process;

    /// <summary>Whether this action, if it waits, does so for lack of room.</summary>
    public virtual bool NeedsRoom(in Event action) => false;

    /// <summary>Why a fault cannot be judged over this medium, or null if it can.</summary>
    public virtual string? BarTo(Fault fault) =>
        fault == Fault.Transient && HasParts ? $"a transient fault cannot start {Description} in any state; choose another --fault" : null;

    /// <summary>Every access goes straight to its register, as under sequential consistency.</summary>
    private sealed class PlainMemory : Medium
    {
        public override string? Name => null;

        public override bool HasParts => false;

        public override int PartsAmong(int processes) => 0;

        public override MediumPart NewPart(int number) => throw new ArgumentOutOfRangeException(nameof(number));

        public override int? PartFor(in Event action) => null;
    }
}

/// <summary>How much a part of a medium can hold.</summary>
/// <param name="Setting">The name of the setting that says so.</param>
/// <param name="Size">Its value.</param>
/// <param name="Waiter">What waits when a part is full, such as "a write".</param>
internal sealed record PartCapacity(string Setting, int Size, string Waiter)
{
    /// <summary>As one of the bounds of a verdict.</summary>
    public string AsBound => $"{Setting}={Size}";

    /// <summary>Says that it was too small.</summary>
    public string AsObstacle => $"--{Setting} {Size}, for which {Waiter} had to wait";
}

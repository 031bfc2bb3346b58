namespace Doorway.Model;

/// <summary>The steps of a medium that are weakly fair together: if it always has one to take, one is taken in the end.</summary>
internal readonly record struct MediumQueue(int Part, long Queue, Message? Message = null);

/// <summary>A medium as a sequential execution has left it. This is all that <c>simulate</c>, <c>replay</c> and a run's monitor know of one.</summary>
internal abstract class MediumState(Medium medium)
{
    public bool HasParts { get; } = medium.HasParts;

    /// <summary>Whether fairness demands no step of it. A fault may still be possible.</summary>
    public abstract bool IsIdle { get; }

    /// <summary>The queues that have a step to take.</summary>
    public abstract IEnumerable<MediumQueue> ReadyQueues { get; }

    /// <summary>The processes that are at a wait which only a step of the medium can end.</summary>
    public ProcessSet Waiting { get; protected set; }

    /// <summary>Whether an action has had to wait for room.</summary>
    public bool HasFilled { get; protected set; }

    /// <summary>Whether it has taken one of the faults that the scenario allows. The processes may then rightly get stuck.</summary>
    public virtual bool HasFaulted => false;

    /// <summary>Set once it has done more than the scenario allows, as it can on a cluster. What follows says nothing of the protocol.</summary>
    public string? Excess { get; protected set; }

    public virtual Admission AdmissionOf(in Event action) => Admission.Through;

    /// <summary>The part whose steps an action must wait for, or null if it need not wait.</summary>
    public virtual int? Holding(in Event action) => null;

    /// <summary>Whether the scenario allows a step now.</summary>
    public abstract bool MayTake(Choice step);

    /// <summary>Whether a step can happen at all, be it as an <see cref="Excess"/>.</summary>
    public virtual bool CanTake(Choice step) => MayTake(step);

    /// <summary>A random step that is no fault, of a medium that is not idle. Null if a process must move first.</summary>
    public abstract Choice? AnyStep(Rng rng);

    /// <summary>A random step of the part that is <see cref="Holding"/> an action.</summary>
    public virtual Choice AnyStepOf(int part, Rng rng) => throw new InvalidOperationException("this medium holds no action");

    /// <summary>Now and then, a fault that the scenario still allows.</summary>
    public virtual Choice? AnyFault(Rng rng) => null;

    /// <summary>The events of one of its steps, which runs any code that the step calls. They are then to be followed as any others.</summary>
    public abstract Span<Event> Take(Choice step);

    public abstract MediumQueue QueueOf(ReadOnlySpan<Event> step);

    /// <summary>
    /// Follows any step before the registers do, and returns false if the medium's rules forbid it. It marks an access that is served, and a
    /// read that is stale.
    /// </summary>
    public abstract bool TryFollow(Span<Event> step);

    /// <summary>Called once the registers have followed that step too.</summary>
    public virtual void Settle() { }

    /// <summary>The parts that have a write to this register on its way.</summary>
    public virtual int[] Delaying(int register, int round) => [];

    public abstract void Save(List<long> state);
}

namespace Doorway.Model;

/// <summary>
/// One part of a <see cref="Medium"/>, in one state. Its answers may depend on nothing but what <see cref="Save"/> writes, as a search
/// takes two parts that save alike for the same.
/// </summary>
internal abstract class MediumPart
{
    /// <summary>The steps that it can take now are numbered below this. If there are any, number 0 is one.</summary>
    public abstract int Choices { get; }

    public bool IsIdle => Choices == 0;

    /// <summary>Whether an action that <see cref="Medium.NeedsRoom"/> would have to wait.</summary>
    public virtual bool IsFull => false;

    public IEnumerable<Event> Steps => Enumerable.Range(0, Choices).Where(choice => MayTake(choice)).Select(StepOf);

    public virtual bool MayTake(long choice) => choice >= 0 && choice < Choices;

    /// <summary>
    /// One of its own steps: a single event that <see cref="Event.IsOfMedium"/> and ends its step, with the part's number for its process
    /// and the <paramref name="choice"/> for its value. It is not taken yet.
    /// </summary>
    public abstract Event StepOf(int choice);

    /// <summary>Takes a step that <see cref="StepOf"/> has given. If that is an arrival, the engine writes the register.</summary>
    public abstract void Take(in Event step);

    /// <summary>
    /// Steps are weakly fair by queue: if a queue always has a step to take, one is taken in the end. Steps of different queues must lead
    /// to different states.
    /// </summary>
    public virtual long QueueOf(in Event step) => 0;

    /// <summary>
    /// What becomes of a process's next action. Fairness takes for granted that a wait ends. So a part may let an action wait only while it
    /// has a step of its own to take, and only if no other process's actions ever change it.
    /// </summary>
    public abstract Admission AdmissionOf(in Event action);

    /// <summary>Follows an action that it serves. One that passes through leaves it as it is.</summary>
    public abstract void Serve(in Event action);

    /// <summary>The newest value that it has yet to take to a register, or null. A read that misses this is stale.</summary>
    public virtual long? DelayedFor(int register, int round) => null;

    /// <summary>Drops what is lost when the process of its number crashes.</summary>
    public virtual void Crash() { }

    public abstract void Save(List<long> state);

    public abstract void Load(StateReader state);
}

/// <summary>What a part of a medium does with an action: it lets it wait, serves it with a result, or lets it through.</summary>
internal readonly record struct Admission(bool Waits, long? Result)
{
    public static Admission Through => default;

    public static Admission Wait => new(Waits: true, null);

    /// <summary>The action does not reach its register. The <paramref name="result"/> is that of a read, and 0 for a write.</summary>
    public static Admission Served(long result) => new(Waits: false, result);
}

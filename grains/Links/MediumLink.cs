namespace Doorway.Grains;

/// <summary>
/// A process's part of the medium on a cluster, where its steps are messages. It is used on the process grain's turns only. This class
/// itself is the link of plain memory, which lets every action through.
/// </summary>
internal class MediumLink
{
    private static readonly Task<bool> GoOn = Task.FromResult(true);
    private static readonly Task<bool> No = Task.FromResult(false);

    /// <summary>Whether the process stays once its main routine has finished, as messages or a crash may still come.</summary>
    public virtual bool OutlastsRoutine => false;

    /// <summary>Whether the main routine has nothing to do until <see cref="AwaitChange"/> has ended.</summary>
    public virtual bool IsIdle => false;

    /// <summary>Lets it take its own steps from now on. <paramref name="pacing"/> is null where a script says when.</summary>
    public virtual void Open(long epoch, IPacing? pacing) { }

    /// <summary>Ends at its next step, or after a short time.</summary>
    public virtual Task AwaitChange() => Task.CompletedTask;

    /// <summary>Keeps it from running any code of the process, until <see cref="Release"/>.</summary>
    public virtual Task Exclude() => Task.CompletedTask;

    public virtual void Release() { }

    /// <summary>Whether the process is to crash now, though no fault has been injected.</summary>
    public virtual Task<bool> Crashes() => No;

    /// <summary>For a script: ends once what the last step has sent is where a later step can find it.</summary>
    public virtual Task Settle() => Task.CompletedTask;

    /// <summary>Waits until the medium lets the process take its next step. False if it is to stop first.</summary>
    public virtual Task<bool> MakeWay(Automaton process) => GoOn;

    /// <summary>Whether the action needs no message to a register.</summary>
    public virtual bool Serves(in Event action) => false;

    /// <summary>Takes such an action. What follows from it is sent after the <paramref name="delay"/>, or without one when a script says so.</summary>
    public virtual void Serve(Automaton process, Func<TimeSpan>? delay) =>
        throw new InvalidOperationException("plain memory serves nothing");

    /// <summary>Takes the step of the medium that a script names.</summary>
    public virtual Task Take(long choice) => throw new InvalidOperationException("plain memory takes no steps");

    /// <summary>Waits until it has no step left to take, or the process is to stop.</summary>
    public virtual Task Drain() => Task.CompletedTask;

    /// <summary>Sends no more. What is on its way is logged, and the rest is lost with the process.</summary>
    public virtual Task Close() => Task.CompletedTask;

    /// <summary>Throws if one of its messages went unanswered.</summary>
    public virtual void RequireNoFailure() { }
}

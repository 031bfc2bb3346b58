namespace Doorway.Model;

/// <summary>A lock that somebody really runs. Each process acquires it, touches a resource a few times, releases it, and rests.</summary>
/// <param name="setup">Where the lock declares its services, parameters and faults.</param>
public abstract class RealLock(RealSetup setup) : RealProtocol(setup)
{
    /// <summary>
    /// How many may be inside together in shared mode; null for any number. A lock that overrides this and not <see cref="AcquireShared"/> is
    /// a semaphore.
    /// </summary>
    protected virtual int? MostInside => null;

    internal bool HasReaders => ((Func<CancellationToken, Task<Grant>>)AcquireShared).Method.DeclaringType != typeof(RealLock);

    internal sealed override HistoryOptions Terms => new() { As = HistoryModel.Lock, MostInside = MostInside };

    internal Task<Grant> Take(bool isShared, CancellationToken stop) => isShared && HasReaders ? AcquireShared(stop) : Acquire(stop);

    /// <summary>Returns once the lock is held, or gives up with <see cref="Grant.Refused"/>. If it throws, its outcome is unknown.</summary>
    /// <param name="stop">Cancelled at the end of the run.</param>
    protected abstract Task<Grant> Acquire(CancellationToken stop);

    /// <summary>The same, for a reader. If this is overridden, each attempt is shared or exclusive at random.</summary>
    protected virtual Task<Grant> AcquireShared(CancellationToken stop) => throw new NotSupportedException("this lock has no shared mode");

    /// <summary>Call this within an acquire, once it has surely taken its place in the lock's queue. FCFS is then judged.</summary>
    protected void Queued() => Setup.Run.Queued();
}

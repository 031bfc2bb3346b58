using System.Runtime.CompilerServices;

namespace Doorway.Model;

/// <summary>One hold of a <see cref="RealLock"/>, and how to release it.</summary>
public sealed class Grant
{
    /// <summary>A hold that this code releases.</summary>
    public Grant(Func<Task> release) => Release = release ?? throw new ArgumentNullException(nameof(release));

    /// <summary>A hold that is released by disposing its handle.</summary>
    [OverloadResolutionPriority(1)]
    public Grant(IAsyncDisposable handle)
        : this(() => handle.DisposeAsync().AsTask()) => ArgumentNullException.ThrowIfNull(handle);

    /// <summary>The same, for a handle that can only be disposed synchronously.</summary>
    public Grant(IDisposable handle)
        : this(() => Task.Run(handle.Dispose)) => ArgumentNullException.ThrowIfNull(handle);

    /// <summary>What an acquire returns if it has not got the lock, as after a timeout.</summary>
    public static Grant Refused { get; } = new(() => Task.CompletedTask);

    /// <summary>The fencing token, if the lock hands them out. Their order is then judged.</summary>
    public long? Token { get; init; }

    /// <summary>Cancelled when the lock knows that this hold is lost. The holder then makes one last touch, and releases.</summary>
    public CancellationToken Lost { get; init; }

    internal Func<Task> Release { get; }
}

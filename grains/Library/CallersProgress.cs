using System.Runtime.ExceptionServices;

namespace Doorway.Grains;

/// <summary>A caller's callback for progress. What it throws stops the run and is thrown at its end, or it would be taken for a failure of the cluster.</summary>
internal sealed class CallersProgress(Action<RunProgress>? callback, CancellationToken interrupt) : IDisposable
{
    private readonly CancellationTokenSource stop = CancellationTokenSource.CreateLinkedTokenSource(interrupt);
    private ExceptionDispatchInfo? failure;

    public CancellationToken Stop => stop.Token;

    public void Tell(RunProgress now)
    {
        try
        {
            callback?.Invoke(now);
        }
        catch (Exception thrown)
        {
            failure ??= ExceptionDispatchInfo.Capture(thrown);
            stop.Cancel();
        }
    }

    public void ThrowIfFailed() => failure?.Throw();

    public void Dispose() => stop.Dispose();
}

using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;

namespace Doorway.Grains;

/// <summary>A fault that somebody asks for while the run goes on. The answer is null once it has struck or lies in wait, or else says why not.</summary>
internal sealed record AskedFault(Injection Injection)
{
    public TaskCompletionSource<string?> Answer { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
}

/// <summary>Carries such faults from any thread to the run. Each gets an answer, even if the run ends first.</summary>
internal sealed class AskedFaults
{
    public const string TooLate = "the run has ended";

    private readonly ConcurrentQueue<AskedFault> waiting = [];
    private volatile bool isClosed;

    public bool IsEmpty => waiting.IsEmpty;

    /// <summary>Has a fault injected as soon as can be, whatever time it names. Returns why that has not happened, or null.</summary>
    public Task<string?> Ask(Injection injection)
    {
        AskedFault fault = new(injection);
        waiting.Enqueue(fault);
        if (isClosed)
            Close();
        return fault.Answer.Task;
    }

    public bool TryTake([NotNullWhen(true)] out AskedFault? fault) => waiting.TryDequeue(out fault);

    public void Close()
    {
        isClosed = true;
        while (waiting.TryDequeue(out var late))
            late.Answer.SetResult(TooLate);
    }
}

using System.Runtime.ExceptionServices;

namespace Doorway.Grains;

/// <summary>
/// A process's store buffer on a cluster. A write is a message that the process does not wait for; it is sent after its delay, one at a
/// time, and leaves the buffer when its register has answered.
/// </summary>
internal sealed class BufferLink(StoreBuffer buffer, RegisterLink registers, HybridClock clock, Outbox outbox, Func<bool> mustStop)
    : MediumLink
{
    /// <summary>How long a process waits for a flush before it looks whether it is to stop.</summary>
    private static readonly TimeSpan LongestWait = TimeSpan.FromMilliseconds(50);

    /// <summary>By position in the buffer, the delay of each write. One that has none waits to be told, as in a script.</summary>
    private readonly List<Task?> delays = [];
    private TaskCompletionSource? flushed;
    private Task sending = Task.CompletedTask;
    private Event? onItsWay;
    private bool isClosed;
    private ExceptionDispatchInfo? failure;

    public override Task<bool> MakeWay(Automaton process) =>
        Until(() => !buffer.AdmissionOf(process.Next).Waits && !IsInDoubt(process.Next));

    public override Task Drain() => Until(() => buffer.IsIdle);

    public override bool Serves(in Event action) => buffer.AdmissionOf(action).Result is not null;

    public override void Serve(Automaton process, Func<TimeSpan>? delay)
    {
        var action = process.Next;
        outbox.Log(process.Take(buffer.AdmissionOf(action).Result!.Value), clock.Next());
        if (action.Kind != EventKind.Write)
            return;
        var held = delay is null ? null : FineTimer.Delay(delay());
        delays.Insert(buffer.Add(action), held);
        if (held is not null)
            _ = SendAfter(held);
    }

    public override async Task Take(long choice)
    {
        var flush = buffer.StepOf((int)choice);
        onItsWay = flush;
        await registers.Send(flush);
        onItsWay = null;

        // Writes that came meanwhile may have moved it.
        var position = buffer.Oldest(flush.Id, flush.Round);
        buffer.Take(flush with { Value = position });
        delays.RemoveAt(position);
        Wake();
    }

    public override Task Close()
    {
        isClosed = true;
        return sending;
    }

    public override void RequireNoFailure() => failure?.Throw();

    // The register may have taken the write, and another's after it, so the buffer's value could be out of date.
    private bool IsInDoubt(in Event action) =>
        action.Kind == EventKind.Read
        && onItsWay is { } flush
        && buffer.Newest(action.Id, action.Round) == buffer.Oldest(flush.Id, flush.Round);

    private async Task<bool> Until(Func<bool> condition)
    {
        for (RequireNoFailure(); !condition() && !mustStop(); RequireNoFailure())
        {
            flushed ??= new(TaskCreationOptions.RunContinuationsAsynchronously);
            await Retry.Quietly([flushed.Task], LongestWait);
        }

        return !mustStop();
    }

    private void Wake() => Interlocked.Exchange(ref flushed, null)?.SetResult();

    private async Task SendAfter(Task delay)
    {
        await delay;
        if (sending.IsCompleted)
            sending = SendAllDue();
    }

    private int? FirstDue() =>
        buffer.Steps.Select(flush => (int?)flush.Value).FirstOrDefault(position => delays[position!.Value]!.IsCompleted);

    private async Task SendAllDue()
    {
        try
        {
            while (!isClosed && failure is null && FirstDue() is { } due)
                await Take(due);
        }
        catch (Exception thrown)
        {
            failure = ExceptionDispatchInfo.Capture(thrown);
            Wake();
        }
    }
}

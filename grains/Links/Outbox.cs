using System.Diagnostics;

namespace Doorway.Grains;

internal enum StreamEnding
{
    Finished,
    Abandoned,
    Failed,
}

/// <summary>Sends a process's steps to the monitor in numbered batches, off the protocol's path. Used on one grain's turns only.</summary>
internal sealed class Outbox(
    int process,
    int life,
    IMonitorGrain monitor,
    HybridClock clock,
    MessageFaults messages,
    TimeSpan period,
    Func<bool> mayReport
)
{
    private const int MostInFlight = 8;

    /// <summary>With this many steps not yet judged, the process waits for the monitor.</summary>
    public const int MostUnjudged = 20_000;

    private readonly UnsentSteps unsent = new();
    private readonly List<long> waits = [];
    private readonly List<Task> inFlight = [];
    private long number;
    private long logged;
    private long judged;
    private long oldest;
    private long operationBegan;
    private (long All, long Crossing) requests;
    private long? held;
    private long? heldByArrival;
    private long? requestSent;
    private StreamEnding? ending;
    private ProcessFailure? failure;

    /// <summary>Is shown each step that a process logs, with its stamp.</summary>
    public Action<ReadOnlySpan<Event>, long>? OnLogged { get; set; }

    public bool ToldToStop { get; private set; }

    /// <summary>Whether the monitor may lack some step that has been sent.</summary>
    public bool IsInDoubt { get; private set; }

    public bool IsClosed => ending is not null;

    public TimeSpan Slowdown { get; private set; }

    public bool IsOvertime { get; private set; }

    public bool IsFull => logged - judged >= MostUnjudged;

    /// <summary>
    /// Called before a request goes out. Its stamp is not yet known, so the watermark waits here until the step is logged.
    /// </summary>
    public void HoldWatermark()
    {
        held = clock.Next();
        requestSent = Stopwatch.GetTimestamp();
    }

    /// <summary>The same for a delayed write, beside which the process goes on.</summary>
    public void HoldForArrival() => heldByArrival = clock.Next();

    public void CountRequest(bool crossesSilos) => requests = (requests.All + 1, requests.Crossing + (crossesSilos ? 1 : 0));

    public void LogArrival(in Event step, long stamp)
    {
        Keep([step], stamp);
        heldByArrival = null;
    }

    public void Log(ReadOnlySpan<Event> step, long stamp)
    {
        foreach (ref readonly var e in step)
        {
            if (e.BeginsOperation)
                operationBegan = requestSent ?? Stopwatch.GetTimestamp();
            if (e.CompletesOperation && operationBegan != 0)
                waits.Add(Stopwatch.GetElapsedTime(operationBegan).Ticks);
        }

        Keep(step, stamp);
        held = null;
        requestSent = null;
        OnLogged?.Invoke(step, stamp);
    }

    /// <summary>No more steps will come. After a failure an access may have gone unlogged, so the watermark never passes it.</summary>
    public void Close(StreamEnding how, ProcessFailure? cause = null)
    {
        ending = how;
        failure = cause;
    }

    public async Task Send()
    {
        for (var last = false; !last; )
        {
            await Task.Delay(period);
            if (!mayReport())
            {
                Stop(isInDoubt: true);
                return;
            }

            inFlight.RemoveAll(task => task.IsCompleted);
            if (inFlight.Count >= MostInFlight)
                continue;
            last = IsClosed;
            inFlight.Add(Submit(Cut()));
        }

        await Task.WhenAll(inFlight);
    }

    /// <summary>Waits until the monitor has every step so far. False if it wants no more.</summary>
    public async Task<bool> SendAll()
    {
        if (!mayReport())
            Stop(isInDoubt: true);
        else if (unsent.Count > 0)
            inFlight.Add(Submit(Cut()));
        await Task.WhenAll([.. inFlight]);
        inFlight.RemoveAll(task => task.IsCompleted);
        return !ToldToStop;
    }

    private void Keep(ReadOnlySpan<Event> step, long stamp)
    {
        if (unsent.Count == 0)
            oldest = Stopwatch.GetTimestamp();
        unsent.Add(step, stamp);
        logged++;
    }

    private StepBatch Cut()
    {
        var watermark = ending == StreamEnding.Finished ? StepBatch.Closed : Math.Min(held ?? clock.Next(), heldByArrival ?? long.MaxValue);
        var (events, stamps) = unsent.Take(watermark);
        var age = stamps.Length == 0 ? TimeSpan.Zero : Stopwatch.GetElapsedTime(oldest);
        var batch = new StepBatch(process, number++, events, stamps, watermark)
        {
            Waits = [.. waits],
            Age = age,
            Failure = failure,
            IsAbandoned = ending == StreamEnding.Abandoned,
            Disturbed = messages.Disturbed,
            Life = life,
            Messages = requests.All,
            Crossings = requests.Crossing,
        };
        requests = default;
        if (stamps.Length > 0)
            oldest = Stopwatch.GetTimestamp();
        waits.Clear();
        return batch;
    }

    private async Task Submit(StepBatch batch)
    {
        try
        {
            var receipt = await Retry.Until(() => monitor.Submit(batch).AsTask());
            judged = Math.Max(judged, receipt.StepsJudged);
            Slowdown = receipt.Slowdown;
            IsOvertime = IsOvertime || receipt.IsOvertime;
            if (receipt.Stop)
                Stop(receipt.IsRefused);

            // Catching up with the fastest clock lets the merge go on while this process is idle.
            clock.Observe(receipt.LatestStamp);
        }
        catch (Exception)
        {
            // The monitor will miss this batch, and say so. Nothing that follows could be judged.
            Stop(isInDoubt: true);
        }
    }

    // An access that is under way must get through, or the process could never close its stream.
    private void Stop(bool isInDoubt)
    {
        IsInDoubt |= isInDoubt;
        ToldToStop = true;
        messages.Clear();
    }
}

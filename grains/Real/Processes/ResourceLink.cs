using System.Diagnostics;

namespace Doorway.Grains;

/// <summary>Sends the notices of one life to the resource: in the order given, one at a time, and each until it is acknowledged.</summary>
internal sealed class ResourceLink(IResourceGrain resource, int process, int life, CancellationTokenSource stop)
{
    /// <summary>Failures are counted, and not timed, as the process may have been paused for any time.</summary>
    private const int MostFailures = 200;

    private static readonly TimeSpan RetryPeriod = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan IdlePeriod = TimeSpan.FromMilliseconds(10);

    private readonly Lock gate = new();
    private Task<Bidding> latest = Task.FromResult(Bidding.Go);
    private long number;
    private long pausedUntil;
    private bool isLost;

    /// <summary>The process does nothing more for this long, once it next has something to tell. Its library goes on.</summary>
    public void Pause(TimeSpan length) =>
        Volatile.Write(
            ref pausedUntil,
            Math.Max(pausedUntil, Stopwatch.GetTimestamp() + (long)(length.TotalSeconds * Stopwatch.Frequency))
        );

    /// <summary>It never throws. If the resource cannot be reached, the answer is to stop.</summary>
    public Task<Bidding> Send(Notice notice)
    {
        lock (gate)
            return latest = Deliver(notice with { Process = process, Life = life, Number = ++number }, after: latest);
    }

    /// <summary>The same, and then waits for as long as it is told to stay.</summary>
    public async Task<Bidding> SendAndWait(Notice notice)
    {
        var bidding = await Send(notice).ConfigureAwait(false);
        while (bidding == Bidding.Stay)
        {
            await Task.Delay(IdlePeriod).ConfigureAwait(false);
            bidding = await Send(new(NoticeKind.Idle)).ConfigureAwait(false);
        }

        return bidding;
    }

    private async Task<Bidding> Deliver(Notice notice, Task after)
    {
        await after.ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        while (Stopwatch.GetTimestamp() < Volatile.Read(ref pausedUntil) && !stop.IsCancellationRequested)
            await Task.Delay(IdlePeriod).ConfigureAwait(false);
        var bidding = await Acknowledged(notice).ConfigureAwait(false);
        if (bidding == Bidding.Stop)
            stop.CancelAsync().Ignore();
        return bidding;
    }

    // After a notice that may never have arrived nothing more is sent, as the next would vouch for it.
    private async Task<Bidding> Acknowledged(Notice notice)
    {
        for (var failures = 0; !isLost; failures++)
        {
            try
            {
                return await resource.Tell(notice).ConfigureAwait(false);
            }
            catch (Exception thrown)
            {
                isLost = thrown is RunLostException or ObjectDisposedException || failures == MostFailures;
            }

            await Task.Delay(RetryPeriod).ConfigureAwait(false);
        }

        return Bidding.Stop;
    }
}

using System.Diagnostics;
using System.Globalization;

namespace Doorway.Grains;

/// <summary>What a process does with a real lock: acquire, touch the resource at least twice, release, rest.</summary>
internal sealed class LockLoop(RealDeclaration declaration, ResourceLink link, Secrets secrets, Random random)
{
    private static readonly TimeSpan TouchPeriod = TimeSpan.FromMilliseconds(20);
    private static readonly TimeSpan RestAfterFailure = TimeSpan.FromMilliseconds(100);

    private readonly RealLock code = (RealLock)declaration.Instance;

    public async Task Run(CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            var isShared = code.HasReaders ? random.Next(2) == 0 : declaration.Terms.MostInside is not null;
            if (await link.SendAndWait(new(NoticeKind.Call) { Name = "acquire", IsShared = isShared }) == Bidding.Stop)
                return;
            var end = await Attempt(isShared, stop);
            if (end is null || await link.SendAndWait(end) == Bidding.Stop)
                return;

            // Without a rest, one who has just released would always beat rivals that poll.
            var rest = 2 * random.NextDouble() * declaration.Hold + (end.Trouble is null ? TimeSpan.Zero : RestAfterFailure);
            await Task.Delay(rest, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>The notice of how it ended, or null if the end of the run has cancelled it.</summary>
    private async Task<Notice?> Attempt(bool isShared, CancellationToken stop)
    {
        try
        {
            var grant = await code.Take(isShared, stop)
                ?? throw new InvalidOperationException("it returned null, where Grant.Refused says that it gave up");
            if (grant == Grant.Refused)
                return new(NoticeKind.Return) { Outcome = CallOutcome.Fail };

            // A holder that knows of its loss before it has begun does not begin.
            if (!grant.Lost.IsCancellationRequested)
                await Hold(grant);
            await link.SendAndWait(new(NoticeKind.Leave));
            return await Release(grant);
        }
        catch (Exception thrown)
        {
            return stop.IsCancellationRequested ? null : new(NoticeKind.Return) { Trouble = secrets.Describe(thrown) };
        }
    }

    private async Task<Notice> Release(Grant grant)
    {
        try
        {
            await grant.Release();
            return new(NoticeKind.Return) { Outcome = CallOutcome.Ok };
        }
        catch (Exception thrown)
        {
            return new(NoticeKind.Return) { Trouble = secrets.Describe(thrown) };
        }
    }

    private async Task Hold(Grant grant)
    {
        var since = Stopwatch.StartNew();
        for (var touches = 1; ; touches++)
        {
            bool? isLost = grant.Lost.CanBeCanceled ? touches > 1 && grant.Lost.IsCancellationRequested : null;
            var bidding = await link.Send(
                new(NoticeKind.Touch) { Value = grant.Token?.ToString(CultureInfo.InvariantCulture), IsLost = isLost }
            );
            var left = declaration.Hold - since.Elapsed;
            if (touches > 1 && (isLost == true || bidding == Bidding.Stop || bidding == Bidding.Go && left < TimeSpan.FromMilliseconds(1)))
                return;
            var pause =
                bidding == Bidding.Stay || left > TouchPeriod ? TouchPeriod
                : left > TimeSpan.Zero ? left
                : TimeSpan.Zero;
            await Task.Delay(pause, grant.Lost)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ForceYielding);
        }
    }
}

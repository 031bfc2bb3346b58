using System.Diagnostics;

namespace Doorway.Grains;

internal static class Retry
{
    /// <summary>Longer than it takes to declare a silo dead and to place its grains elsewhere.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(50);

    /// <summary>Repeats a call that is safe to repeat, while silos fail and grains move. It gives up with the last error.</summary>
    public static async Task<T> Until<T>(Func<Task<T>> call, Func<bool>? isHopeless = null)
    {
        for (var start = Stopwatch.GetTimestamp(); ; await Task.Delay(Pause))
        {
            try
            {
                return await call();
            }
            catch (Exception thrown)
                when (thrown is not (BadInputException or RunLostException)
                    && Stopwatch.GetElapsedTime(start) < Patience
                    && isHopeless?.Invoke() != true
                )
            {
                // A timeout means that the outcome is unknown, and so does every other failure.
            }
        }
    }

    /// <summary>The same, for a call without a result.</summary>
    public static Task Until(Func<Task> call) =>
        Until(async () =>
        {
            await call();
            return true;
        });

    /// <summary>
    /// Makes a call again, after pauses that double, for as long as none has ended, and takes the outcome of the first that does. A client's
    /// call that went by way of a dead silo would otherwise be missed only when it times out.
    /// </summary>
    public static async Task<T> Hedged<T>(Func<Task<T>> call, TimeSpan firstPause)
    {
        List<Task<T>> calls = [];
        for (var pause = firstPause; ; pause *= 2)
        {
            calls.Add(call());
            calls[^1].Ignore();
            await Quietly([Task.WhenAny(calls)], pause);
            if (calls.Find(each => each.IsCompleted) is { } ended)
                return await ended;
        }
    }

    /// <summary>For calls to grains that may have gone with their silos.</summary>
    public static async Task Quietly(IEnumerable<Task> calls, TimeSpan atMost) =>
        await Task.WhenAll(calls)
            .WaitAsync(atMost)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
}

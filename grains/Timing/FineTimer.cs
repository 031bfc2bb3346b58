using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Doorway.Grains;

/// <summary>Delays that work below a millisecond, where <see cref="Task.Delay(TimeSpan)"/> returns at once.</summary>
internal static partial class FineTimer
{
    /// <summary>A nap cannot be interrupted, so this is how late a new, earlier delay can be noticed.</summary>
    private static readonly TimeSpan LongestNap = TimeSpan.FromMicroseconds(100);
    private static readonly TimeSpan CoarseEnough = TimeSpan.FromMilliseconds(2);
    private static readonly PriorityQueue<TaskCompletionSource, long> Waiting = new();

    static FineTimer() => new Thread(Serve) { IsBackground = true, Name = "Doorway timer" }.UnsafeStart();

    /// <summary>
    /// Even a delay of zero goes through the thread pool's global queue. A loop of calls within one silo would otherwise keep its
    /// thread for ever, and a few such loops get the silo voted dead.
    /// </summary>
    public static Task Delay(TimeSpan time)
    {
        if (time <= TimeSpan.Zero)
        {
            var hop = new TaskCompletionSource();
            ThreadPool.UnsafeQueueUserWorkItem(static done => done.SetResult(), hop, preferLocal: false);
            return hop.Task;
        }

        var elapsed = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (Waiting)
        {
            Waiting.Enqueue(elapsed, Stopwatch.GetTimestamp() + (long)(time.TotalSeconds * Stopwatch.Frequency));
            if (Waiting.Peek() == elapsed)
                Monitor.Pulse(Waiting);
        }

        return elapsed.Task;
    }

    private static void Serve()
    {
        while (true)
        {
            TimeSpan left;
            lock (Waiting)
            {
                if (!Waiting.TryPeek(out _, out var due))
                {
                    Monitor.Wait(Waiting);
                    continue;
                }

                left = Stopwatch.GetElapsedTime(Stopwatch.GetTimestamp(), due);
                if (left <= TimeSpan.Zero)
                    Waiting.Dequeue().SetResult();
                else if (left >= CoarseEnough)
                    Monitor.Wait(Waiting, left - CoarseEnough / 2);
            }

            if (left <= TimeSpan.Zero || left >= CoarseEnough)
                continue;
            if (OperatingSystem.IsWindows())
                Thread.Yield();
            else
                _ = Nap((uint)Math.Min(left.TotalMicroseconds, LongestNap.TotalMicroseconds));
        }
    }

    [LibraryImport("libc", EntryPoint = "usleep")]
    private static partial int Nap(uint microseconds);
}

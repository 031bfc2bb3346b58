using System.Diagnostics;

namespace Doorway.Checker;

/// <summary>The silos that a simulation is spread over. A call to one that is lost ends in a <see cref="LimitException"/> that names it.</summary>
internal interface ISimulationCluster
{
    /// <summary>How many stretches it can run at once.</summary>
    int Workers { get; }

    /// <summary>Runs the schedules from <paramref name="first"/> up to those of the options, in order, or to the first that fails.</summary>
    Task<BatchResult> Run(int worker, SimulationOptions options, long first, int? movers);
}

/// <summary>
/// Hands out stretches of schedules to silos, and adds their results in the order of their numbers. Those after a failure are dropped,
/// so the result is that of one thread on one machine.
/// </summary>
internal sealed class SpreadBatch(ScheduleBatch batch, SimulationOptions options, int? movers, ISimulationCluster cluster)
{
    /// <summary>Stretches get longer until they take this long.</summary>
    private static readonly TimeSpan Stretch = TimeSpan.FromMilliseconds(100);

    private readonly Task<BatchResult>?[] working = new Task<BatchResult>[cluster.Workers];
    private readonly Queue<Task<BatchResult>> inOrder = [];
    private long length = 1;

    public void Run(Action onProgress)
    {
        for (HandOut(); inOrder.Count > 0; HandOut())
        {
            Task.WaitAny([.. working.OfType<Task>().Where(task => !task.IsCompleted).DefaultIfEmpty(inOrder.Peek())], Stretch);
            onProgress();
            try
            {
                while (inOrder.TryPeek(out var first) && first.IsCompleted && batch.Result is { HasFailed: false, MetLimit: false })
                    batch.Result.Add(inOrder.Dequeue().GetAwaiter().GetResult());
            }
            catch (LimitException loss)
            {
                batch.Loss = loss.Message;
            }

            if (batch.Loss is not null || batch.Result is { HasFailed: true } or { MetLimit: true })
                return;
        }
    }

    private void HandOut()
    {
        for (var worker = 0; worker < working.Length && !batch.IsOver; worker++)
        {
            if (working[worker] is { IsCompletedSuccessfully: false })
                continue;
            var first = batch.Next;
            batch.Next = Math.Min(first + Volatile.Read(ref length), options.Schedules ?? long.MaxValue);
            var stretch = Timed(worker, first, batch.Next);
            working[worker] = stretch;
            inOrder.Enqueue(stretch);
        }
    }

    private async Task<BatchResult> Timed(int worker, long first, long end)
    {
        var watch = Stopwatch.StartNew();
        var result = await cluster.Run(worker, options with { Schedules = end, Progress = null }, first, movers).ConfigureAwait(false);
        Volatile.Write(
            ref length,
            watch.Elapsed < Stretch ? 2 * (end - first)
                : watch.Elapsed > 4 * Stretch ? (end - first + 1) / 2
                : end - first
        );
        return result;
    }
}

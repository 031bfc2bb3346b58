using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace Doorway.Checker;

/// <summary>A search cannot go on. That is never a verdict, only the lack of one.</summary>
internal sealed class LimitException(string message) : Exception(message);

/// <summary>Holds a check to its limits of time, memory and states, and reports its progress.</summary>
internal sealed class Budget(CheckOptions options, CancellationToken interrupt)
{
    private readonly Stopwatch watch = Stopwatch.StartNew();
    private readonly long managedBefore = GC.GetTotalMemory(forceFullCollection: false);
    private long native;
    private long checks;

    public double Seconds => watch.Elapsed.TotalSeconds;

    /// <summary>The size of the largest search so far.</summary>
    public long States { get; private set; }

    /// <summary>For reports of progress.</summary>
    public string? Violated { get; set; }

    public int Threads => options.Threads;

    /// <summary>Cheap enough for every slow path.</summary>
    public void Check()
    {
        if ((checks++ & 0xFF) == 0)
            Require(0);
    }

    /// <summary>Fails unless <paramref name="bytes"/> more would fit, and there is time left.</summary>
    public void Require(long bytes)
    {
        if (interrupt.IsCancellationRequested)
            throw new LimitException("the search was interrupted");
        if (watch.Elapsed > options.MaxTime)
            throw new LimitException($"the time limit of {Durations.Format(options.MaxTime)} was reached");
        if (native + bytes + GC.GetTotalMemory(forceFullCollection: false) - managedBefore > options.MaxMemory)
            throw new LimitException($"the memory limit of {options.MaxMemory >> 20:N0} MB was reached");
    }

    /// <summary>Accounts for memory outside the managed heap; giving it back is a negative amount.</summary>
    public void Reserve(long bytes)
    {
        if (bytes > 0)
            Require(bytes);
        Interlocked.Add(ref native, bytes);
    }

    public void Reached(long states, int depth)
    {
        States = Math.Max(States, states);
        if (states > options.MaxStates)
            throw new LimitException($"the limit of {Names.Count(options.MaxStates, "state")} was reached");
        Require(0);
        options.Progress?.Invoke(new(watch.Elapsed, states, depth, Violated));
    }

    /// <summary>
    /// Runs <paramref name="work"/> for each index on the workers, or here if there is little to do. Throws what it throws.
    /// </summary>
    public void ForEach(int count, bool isWorthThreads, Action<int> work)
    {
        if (!isWorthThreads || options.Threads == 1)
        {
            for (var k = 0; k < count; k++)
                work(k);
            return;
        }

        try
        {
            Parallel.For(0, count, new() { MaxDegreeOfParallelism = Threads }, work);
        }
        catch (AggregateException all)
        {
            ExceptionDispatchInfo.Throw(all.InnerExceptions[0]);
        }
    }
}

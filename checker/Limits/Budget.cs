using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace Doorway.Checker;

/// <summary>Holds a check to its limits of time, memory and states.</summary>
internal sealed class Budget(CheckOptions options, CancellationToken interrupt)
{
    public const string MemoryOption = "--max-memory";

    private const int ChecksPerLook = 256;

    private readonly Stopwatch watch = Stopwatch.StartNew();
    private readonly long managedBefore = GC.GetTotalMemory(forceFullCollection: false);
    private long native;
    private long checks;
    private long heapCollected;

    /// <summary>Set during a search that only supports a verdict, and has a limit of its own.</summary>
    private long? mostStatesAside;

    /// <summary>Set during a search that is given up for another if it grows beyond this.</summary>
    private long? mostStatesOnTrial;

    /// <summary>Whether the managed heap counts towards the limit. On a silo it does not, as it holds the work of others.</summary>
    public bool CountsHeap { get; init; } = true;

    /// <summary>Tells this limit of memory from those of others, such as silos.</summary>
    public string Where { get; init; } = "";

    public TimeSpan Elapsed => options.Spent + watch.Elapsed;

    public bool IsAside => mostStatesAside is not null;

    /// <summary>The size of the largest search so far.</summary>
    public long States { get; private set; }

    public bool StopsGrowingSearch => !options.OutlastsGrowth;

    public int Threads => options.Threads;

    /// <summary>The bytes in use when that was last looked at.</summary>
    public long Memory { get; private set; }

    /// <summary>The share of the time limit that has been used, from 0 to 1.</summary>
    public double TimeUsed => watch.Elapsed / options.MaxTime;

    /// <summary>Whether at least half of the memory was left when that was last looked at.</summary>
    public bool HasMuchMemory { get; private set; } = true;

    /// <summary>Tests the limits at every so many calls, which makes it cheap enough for every slow path.</summary>
    public void Check()
    {
        var isDue = checks % ChecksPerLook == 0;
        checks++;
        if (isDue)
            Require(0);
    }

    public void RequireTime()
    {
        if (interrupt.IsCancellationRequested)
            throw new LimitException("the search was interrupted");
        if (Elapsed > options.MaxTime)
            throw new LimitException($"the time limit of {Durations.Format(options.MaxTime)} was reached") { Option = "--max-time" };
    }

    /// <summary>Fails unless <paramref name="bytes"/> more would fit, and there is time left.</summary>
    public void Require(long bytes)
    {
        RequireTime();
        var heap = CountsHeap ? GC.GetTotalMemory(forceFullCollection: false) - managedBefore : 0;

        // Garbage must not end a search, and collecting it again and again must not be all that one does near its limit.
        if (native + bytes + heap > options.MaxMemory && heap - heapCollected > options.MaxMemory / 16)
        {
            GC.Collect();
            heapCollected = heap = GC.GetTotalMemory(forceFullCollection: false) - managedBefore;
        }

        var used = native + bytes + heap;
        Memory = Math.Max(0, used - bytes);
        HasMuchMemory = used <= options.MaxMemory / 2;
        if (used > options.MaxMemory)
            throw new LimitException($"the memory limit of {options.MaxMemory >> 20:N0} MB was reached{Where}") { Option = MemoryOption };
    }

    /// <summary>Accounts for memory outside the managed heap; giving it back is a negative amount.</summary>
    public void Reserve(long bytes)
    {
        if (bytes > 0)
            Require(bytes);
        Interlocked.Add(ref native, bytes);
    }

    /// <summary>Fails if the current search has grown too large, or a limit of the whole check is reached.</summary>
    public void RequireStates(long states)
    {
        if (states > mostStatesOnTrial)
            throw new TooLargeException();
        if (!IsAside)
            States = Math.Max(States, states);
        if (Math.Min(options.MaxStates, mostStatesAside ?? long.MaxValue) is var most && states > most)
            throw new LimitException($"the limit of {Names.Count(most, "state")} was reached") { Option = "--max-states" };
        Require(0);
    }

    /// <summary>Reports several searches as one.</summary>
    public void CountTogether(long states) => States = Math.Max(States, states);

    /// <summary>Does work whose states are not reported. Null if it meets a limit, or an error in the protocol.</summary>
    public T? Aside<T>(long mostStates, Func<T> work)
        where T : class
    {
        try
        {
            mostStatesAside = mostStates;
            return work();
        }
        catch (Exception thrown) when (thrown is LimitException or BadInputException or ErrorFoundException)
        {
            return null;
        }
        finally
        {
            mostStatesAside = null;
        }
    }

    /// <summary>Tries a search. Null if it has more than so many states, which are then not reported.</summary>
    public T? Within<T>(long mostStates, Func<T> search)
        where T : class
    {
        var before = States;
        try
        {
            mostStatesOnTrial = Math.Min(mostStates, options.MaxStates);
            return search();
        }
        catch (TooLargeException)
        {
            States = before;
            return null;
        }
        finally
        {
            mostStatesOnTrial = null;
        }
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

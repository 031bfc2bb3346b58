using System.Diagnostics;

namespace Doorway.Checker;

/// <summary>Who decides which process moves next.</summary>
public enum Scheduler
{
    /// <summary>The two below, in turn.</summary>
    Mixed,

    /// <summary>Any process, with equal chance.</summary>
    Uniform,

    /// <summary>By priority, with a few changes of priority at random steps, after Burckhardt et al.'s PCT.</summary>
    Pct,
}

/// <summary>Which schedules a simulation tries, and how many.</summary>
public sealed record SimulationOptions
{
    /// <summary>Decides every schedule, the same on every machine.</summary>
    public long Seed { get; init; }

    /// <summary>How long to go on. By default 2 seconds, or without limit if <see cref="Schedules"/> is given.</summary>
    public TimeSpan? Duration { get; init; }

    /// <summary>How many schedules to try.</summary>
    public long? Schedules { get; init; }

    /// <summary>The length of a schedule.</summary>
    public int Steps { get; init; } = 10_000;

    /// <summary>Who decides which process moves next.</summary>
    public Scheduler Scheduler { get; init; }

    /// <summary>PCT changes priorities one time fewer than this.</summary>
    public int Depth { get; init; } = 3;

    /// <summary>By default, one for each core.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Called now and then with the time and the steps so far.</summary>
    public Action<TimeSpan, long>? Progress { get; init; }
}

/// <summary>Tries many seeded schedules, at sizes too large to exhaust.</summary>
public static class Simulator
{
    private static readonly TimeSpan DefaultDuration = TimeSpan.FromSeconds(2);

    /// <inheritdoc cref="Simulate(ProtocolClass, Scenario?, SimulationOptions?, CancellationToken)"/>
    public static Report Simulate<T>(Scenario? scenario = null, SimulationOptions? options = null) where T : Protocol =>
        Simulate(ProtocolClass.Of<T>(), scenario, options);

    /// <summary>
    /// Stops at the first schedule that fails. <see cref="Report.Trace"/> is that one, or else the very first, however many threads
    /// ran.
    /// </summary>
    /// <exception cref="BadInputException">The scenario does not fit the protocol, or its code breaks a rule.</exception>
    public static Report Simulate(ProtocolClass protocol, Scenario? scenario = null, SimulationOptions? options = null, CancellationToken interrupt = default) =>
        Simulate(new Instance(protocol, scenario ?? new()), options ?? new(), interrupt);

    internal static Report Simulate(Instance instance, SimulationOptions options, CancellationToken interrupt) => Watchdog.Run(instance, () =>
    {
        var purity = new Purity(instance);
        Rehearsal.Run(instance, purity);
        var watch = Stopwatch.StartNew();
        var duration = options.Duration ?? (options.Schedules is null ? DefaultDuration : TimeSpan.MaxValue);
        var campaign = new Campaign(instance, options, () => watch.Elapsed >= duration || interrupt.IsCancellationRequested);
        var workers = Enumerable.Range(0, options.Threads)
            .Select(_ => Task.Factory.StartNew(campaign.Work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default))
            .ToArray();
        while (Task.WaitAny([Task.WhenAll(workers)], 100, CancellationToken.None) < 0) options.Progress?.Invoke(watch.Elapsed, campaign.Tally.Steps);
        Task.WhenAll(workers).GetAwaiter().GetResult();
        purity.RequireStaticsUnchanged();
        return campaign.Conclude(watch.Elapsed.TotalSeconds)
            .Noting(interrupt.IsCancellationRequested ? "interrupted: this is the report so far" : null);
    });
}

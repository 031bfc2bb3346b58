using System.Diagnostics;

namespace Doorway.Checker;

/// <summary>Tries many seeded schedules, at sizes too large to exhaust.</summary>
public static class Simulator
{
    /// <inheritdoc cref="Simulate(ProtocolClass, Scenario?, SimulationOptions?, CancellationToken)"/>
    public static Report Simulate<T>(Scenario? scenario = null, SimulationOptions? options = null)
        where T : Protocol => Simulate(ProtocolClass.Of<T>(), scenario, options);

    /// <summary>
    /// Stops at the first schedule that fails. <see cref="Report.Trace"/> is that one, or else the very first, however many threads
    /// ran.
    /// </summary>
    /// <exception cref="BadInputException">The scenario does not fit the protocol, or its code breaks a rule.</exception>
    public static Report Simulate(
        ProtocolClass protocol,
        Scenario? scenario = null,
        SimulationOptions? options = null,
        CancellationToken interrupt = default
    ) => Simulate(new Instance(protocol, scenario ?? new()), options ?? new(), interrupt);

    internal static Report Simulate(Instance instance, SimulationOptions options, CancellationToken interrupt)
    {
        options.Validate();
        return Watchdog.Run(instance, () => Conduct(instance, options, interrupt));
    }

    private static Report Conduct(Instance instance, SimulationOptions options, CancellationToken interrupt)
    {
        var purity = new Purity(instance);
        Rehearsal.Run(instance, purity, "simulate");
        var watch = Stopwatch.StartNew();
        var duration = options.Duration ?? (options.Schedules is null ? SimulationOptions.DefaultDuration : TimeSpan.MaxValue);
        var campaign = new Campaign(instance, options, () => watch.Elapsed >= duration || interrupt.IsCancellationRequested);
        var workers = Enumerable
            .Range(0, options.Threads)
            .Select(_ =>
                Task.Factory.StartNew(campaign.Work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)
            )
            .ToArray();
        while (Task.WaitAny([Task.WhenAll(workers)], 100, CancellationToken.None) < 0)
            options.Progress?.Invoke(watch.Elapsed, campaign.Tally.Steps);
        Task.WhenAll(workers).GetAwaiter().GetResult();
        purity.RequireStaticsUnchanged();
        return campaign.Conclude(watch.Elapsed.TotalSeconds).NotingInterrupt(interrupt.IsCancellationRequested);
    }
}

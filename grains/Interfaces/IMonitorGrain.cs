namespace Doorway.Grains;

/// <summary>The monitor of one run, under the run's id.</summary>
internal interface IMonitorGrain : IGrainWithStringKey
{
    Task Prepare(RunPlan plan);

    /// <summary>Starts the run's clock, and returns the stamp from which ticks are counted.</summary>
    Task<long> Start();

    /// <summary>Whether the scenario allows one more such fault. If so, that is counted.</summary>
    Task<bool> Allow(Allowance fault);

    Task<Whereabouts> Find(int process);

    ValueTask<BatchReceipt> Submit(StepBatch batch);

    /// <inheritdoc cref="RunMonitor.Poll"/>
    Task<InstanceProgress> Poll(long stepsRead);

    /// <summary>For anyone but the run's client. It changes nothing about the run.</summary>
    Task<LiveState> Look();

    /// <summary>For a run that ends before this instance has: how it has gone so far.</summary>
    Task<(Course Course, LiveState? Live)> LookBack();

    /// <summary>What a register needs to know to take over from an activation that is gone.</summary>
    Task<Takeover> TakeOver();

    /// <summary>Passes a fault on to one process or to all, wherever they live now. Returns whether any has taken it.</summary>
    Task<bool> Disturb(Disturbance disturbance, int? process);

    /// <summary>Aims a further fault at the processes.</summary>
    Task Arm(int number, Injection fault);

    /// <summary>Keeps the part of the timeline around this time of the run, at which a fault has struck.</summary>
    Task Bookmark(double seconds);

    /// <summary>Says what a process is to do at a place where a fault is aimed. It can be asked again.</summary>
    Task<ArrivalAnswer> Arrive(Arrival arrival);

    /// <summary>Lets such a process go on, as its fault has been injected.</summary>
    Task Release(Arrival arrival);

    /// <summary>Says that the planned faults have had their times. Until then a run whose own time is up waits a little, as its client may be behind.</summary>
    Task LetEnd();

    /// <summary>Ends the run as if its time were up.</summary>
    Task Interrupt();

    /// <summary>Ends the run without waiting for one more operation.</summary>
    Task Stop();

    /// <summary>Adds this much to every process's pause before each step.</summary>
    Task Slow(TimeSpan by);

    /// <summary>Frees the grain, restarted processes, and the registers of series that are still alive.</summary>
    Task Free();
}

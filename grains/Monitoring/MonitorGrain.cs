namespace Doorway.Grains;

/// <summary>The monitor of one run.</summary>
internal interface IMonitorGrain : IGrainWithStringKey
{
    Task Prepare(RunPlan plan);

    /// <summary>Starts the run's clock.</summary>
    Task Start();

    ValueTask<Receipt> Submit(Batch batch);

    Task<Progress> Poll();

    /// <summary>Ends the run as if its time were up.</summary>
    Task Interrupt();

    /// <summary>Ends the run without waiting for one more operation.</summary>
    Task Stop();

    /// <summary>Frees the grain, and the registers of series that are still alive.</summary>
    Task Free();
}

/// <summary>
/// How a run stands. <paramref name="Steps"/> are those judged since the last poll, if the run is followed. The run is over when
/// there is a report or a message about bad input.
/// </summary>
[GenerateSerializer, Immutable]
internal sealed record Progress(TimeSpan Elapsed, long Operations, long Accesses, long OverlappingReads, Event[] Steps, Report? Report, string? BadInput);

[HomePlacement]
internal sealed class MonitorGrain(ProtocolCatalog catalog) : Grain, IMonitorGrain
{
    private RunMonitor? monitor;
    private SeriesRegisters? series;

    private RunMonitor Monitor => monitor ?? throw new InvalidOperationException("the run's monitor was lost, and with it all that it had seen");

    public Task Prepare(RunPlan plan)
    {
        var instance = plan.Instantiate(catalog);
        monitor = new(plan, instance);
        series = instance.Families.Exists(family => family.IsSeries) ? new(new(GrainFactory, plan, instance), instance) : null;
        DelayDeactivation(RunPlan.GrainLifetime);
        return Task.CompletedTask;
    }

    public Task Start()
    {
        Monitor.Deadline.Start();
        return Task.CompletedTask;
    }

    public ValueTask<Receipt> Submit(Batch batch)
    {
        var receipt = Monitor.Submit(batch);
        series?.Track(batch.Events, Monitor.Judge.Memory);
        return new(receipt);
    }

    public Task<Progress> Poll() => Task.FromResult(Monitor.Poll());

    public Task Interrupt()
    {
        Monitor.Deadline.Interrupt();
        return Task.CompletedTask;
    }

    public Task Stop()
    {
        Monitor.Deadline.Stop();
        return Task.CompletedTask;
    }

    public async Task Free()
    {
        DeactivateOnIdle();
        if (series is not null) await series.FreeAll();
    }
}

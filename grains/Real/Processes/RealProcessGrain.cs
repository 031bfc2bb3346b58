using Orleans.Placement;

namespace Doorway.Grains;

[HomePlacement, Immovable, GrainType("doorway.real-process")]
internal sealed class RealProcessGrain(ProtocolCatalog catalog) : Grain, IRealProcessGrain, IDisposable
{
    private RealProcess? running;

    public Task Start(RealPlan plan, int process, int life)
    {
        if (running is not null)
            return Task.CompletedTask;
        DelayDeactivation(RunOptions.GrainLifetime);
        running = new((RealClass)catalog.Find(plan.Protocol, plan.Code), plan, process, life, ServiceProvider, GrainFactory);
        Retire(running.Ended).Ignore();
        return Task.CompletedTask;
    }

    public Task<int?> Suffer(Affliction affliction) =>
        Task.FromResult((running ?? throw RunLostException.Retire(this, "the process")).Suffer(affliction));

    public async Task Stop(TimeSpan patience)
    {
        running?.Stop();
        await Retry.Quietly([running?.Ended ?? Task.CompletedTask], patience);
        DeactivateOnIdle();
    }

    public void Dispose() => running?.Dispose();

    // A process whose client has gone is told to stop by the resource, and nobody is left to free its grain.
    private async Task Retire(Task ended)
    {
        await ended.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        DeactivateOnIdle();
    }
}

[HomePlacement, Immovable, GrainType("doorway.clock")]
internal sealed class ClockGrain : Grain, IClockGrain
{
    public Task Shift(TimeSpan by)
    {
        WallClock.Shift(by);
        DeactivateOnIdle();
        return Task.CompletedTask;
    }
}

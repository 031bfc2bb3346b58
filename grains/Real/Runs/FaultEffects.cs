namespace Doorway.Grains;

/// <summary>What each kind of fault does to real code.</summary>
internal sealed class FaultEffects(IGrainFactory grains, IClusterControl? cluster, RealDeclaration code, Crew crew, Secrets secrets)
{
    private static readonly TimeSpan OwnFaultPatience = TimeSpan.FromMinutes(2);

    /// <summary>Once this has ended, the fault is in effect until its task ends, or else there is a trial that says why it is not.</summary>
    public async Task<(Task Lasting, FaultTrial? Miss)> Begin(Injection fault, int victim, SiloInfo silo, CancellationToken stop)
    {
        (Task, FaultTrial?) Missed(Verdict verdict, string why) => (Task.CompletedTask, new($"{fault}", verdict, why));
        switch (fault.Kind)
        {
            case InjectionKind.KillSilo:
                return (crew.Kill(silo, fault), null);
            case InjectionKind.PauseSilo:
                var pause = await cluster!.Inflict(fault, silo);
                return pause.Miss is { } miss ? Missed(Verdict.Inconclusive, $"it never fired, as {miss}") : (pause.Lasting, null);
            case InjectionKind.SkewClock:
                await Shift(silo, fault.Skew!.Value);
                return (fault.For is { } length ? ShiftBack(silo, fault.Skew.Value, length, stop) : Task.CompletedTask, null);
            case InjectionKind.Own:
                return await RunOwn(fault.Name!, stop) is { } trouble ? Missed(Verdict.Inconclusive, trouble) : (Task.CompletedTask, null);
        }

        var affliction = new Affliction(fault.Kind, fault.Length, fault.Lag ?? default, fault.Name);
        var connections = await Retry.Until(() => crew[victim].Suffer(affliction));
        return fault.StrikesLink && connections is null
                ? Missed(
                    Verdict.Inconclusive,
                    $"process {victim} has made no connection through its relay; connect to the service's Address"
                )
            : fault.Kind != InjectionKind.ResetLink ? (Task.Delay(fault.Length, stop), null)
            : connections == 0 ? Missed(Verdict.NotJudged, $"process {victim} had no connection to reset")
            : (Task.CompletedTask, null);
    }

    private async Task<string?> RunOwn(string name, CancellationToken stop)
    {
        var work = Task.Run(code.Setup.Faults.Find(fault => fault.Name == name)!.Code, CancellationToken.None);
        work.Ignore();
        await Task.WhenAny(work, Task.Delay(OwnFaultPatience, stop));
        stop.ThrowIfCancellationRequested();
        return work.IsCompletedSuccessfully ? null
            : work.IsCompleted ? $"the fault's code threw {secrets.Describe(work.Exception ?? (Exception)new TaskCanceledException())}"
            : $"the fault's code has not returned after {RealFaults.Seconds(OwnFaultPatience)}";
    }

    // It is not sent again, as a shift that arrived twice would be twice as large.
    private Task Shift(SiloInfo silo, TimeSpan by) =>
        grains.GetGrain<IClockGrain>(HomePlacement.Key(silo.Id, $"{Guid.NewGuid():N}")).Shift(by);

    private async Task ShiftBack(SiloInfo silo, TimeSpan skew, TimeSpan after, CancellationToken stop)
    {
        await Task.Delay(after, stop);
        if (crew.IsAlive(silo))
            await Shift(silo, -skew);
    }
}

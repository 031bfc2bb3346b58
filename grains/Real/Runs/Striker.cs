namespace Doorway.Grains;

/// <summary>Brings one fault about in a run of real code, gives it time to show, waits for the code to recover, and says what came of it.</summary>
internal sealed class Striker(
    IGrainFactory grains,
    IClusterControl? cluster,
    RealDeclaration code,
    RunWatch watch,
    Crew crew,
    IResourceGrain resource
)
{
    /// <summary>How long it may take for a process to go on after a fault, and for anybody to get in again.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    /// <summary>How long a holder stays after a fault that takes no time, unless that names a length.</summary>
    private static readonly TimeSpan UsualStay = TimeSpan.FromSeconds(2);

    /// <summary>And after one that has lasted, so that what it has held up can arrive.</summary>
    private static readonly TimeSpan ShortStay = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan OwnFaultPatience = TimeSpan.FromMinutes(2);

    public required Secrets Secrets { get; init; }

    /// <summary>How many faults are in effect, or not yet recovered from.</summary>
    public int Active { get; private set; }

    /// <summary>The run's time at which the last of them ended.</summary>
    public TimeSpan CalmSince { get; private set; }

    private RunRecord Record => watch.Record;

    /// <summary>With a catch, the <paramref name="victim"/> is where the fault is aimed, and the resource keeps it there.</summary>
    public async Task<FaultTrial> Strike(Injection fault, int victim, (Catch Catch, Moment At)? caught, CancellationToken stop)
    {
        Active++;
        try
        {
            return await Try(fault, victim, caught?.Catch, caught?.At ?? Record.Now, stop);
        }
        finally
        {
            (Active, CalmSince) = (Active - 1, Record.Elapsed);
        }
    }

    private async Task<FaultTrial> Try(Injection fault, int victim, Catch? caught, Moment since, CancellationToken stop)
    {
        var (losses, silo) = (crew.Losses, fault.StrikesGrainSilo ? crew.GrainSilo! : crew.Homes[victim]);
        if (caught is null)
            await crew.Mended(silo.Name).WaitAsync(stop);
        silo = fault.StrikesGrainSilo ? crew.GrainSilo! : crew.Homes[victim];
        var struck = Record.OpenOf(victim);
        var (lasting, miss) = await Begin(fault, victim, silo, stop);
        if (miss is null)
            Note(fault, victim, silo, isAimed: caught is not null);
        if (caught is not null)
        {
            if (miss is null && Record.OpenOf(caught.Kept) is { HasTouched: true, Left: null } && MustStay(fault, caught))
                await Stay(fault, lasting, since, stop);
            await Retry.Until(() => resource.Disarm(caught.Ambush));
        }

        await lasting.WaitAsync(stop);
        if (miss is not null)
            return miss;
        var (ended, operations) = (Record.Now, Record.Operations.Sum());
        var hasGoneOn = await watch.Until(() => struck is not { HasTouched: true, Left: null, Ended: null }, Patience, stop);
        var hasRecovered = await watch.Until(
            () => crew.IsWhole && Record.Operations.Sum() >= operations + 2 && !IsAnyHoldFrom(ended),
            Patience,
            stop
        );
        var judged = await watch.Judge(since);
        var what = RealFaults.Describe(fault, RealFaults.VictimOf(fault));
        if (judged.Violation is { } violation)
            return new($"{fault}", Verdict.Violated, $"{Breach(violation)} once {what}{Remark(since)}");
        var doubt =
            crew.Losses > losses ? "a silo was lost meanwhile"
            : !hasGoneOn ? $"process {victim} did not go on within {RealFaults.Seconds(Patience)}"
            : !code.IsLock ? judged.Reason
            : Record.Since(since).Exists(attempt => attempt.Process != victim && attempt.Called.Order <= ended.Order) ? null
            : "no other process wanted the lock meanwhile";
        var stall =
            hasRecovered || Record.Operations.Sum() > operations
                ? ""
                : $", but {(code.IsLock ? "nobody entered" : "no call succeeded")} in the next {RealFaults.Seconds(Patience)}";
        return doubt is null
            ? new($"{fault}", Verdict.Holds, $"{(code.IsLock ? "no violation" : "an order fits")} when {what}{stall}{Remark(since)}")
            : new($"{fault}", Verdict.Inconclusive, doubt);
    }

    // A waiter that is struck shows nothing until the holder has left, unless it is its clock that may let it in.
    private static bool MustStay(Injection fault, Catch caught) =>
        caught.Kept == caught.Victim || fault.StrikesGrainSilo || fault.Kind is InjectionKind.SkewClock or InjectionKind.Own;

    private bool IsAnyHoldFrom(Moment moment) => Record.Open.Any(attempt => attempt.Entered?.Order < moment.Order);

    private string Breach(Violation violation) =>
        violation.Property switch
        {
            Property.Exclusion => code.Terms.MostInside is null ? "two inside" : "too many inside",
            Property.TokenOrder => "a token out of order",
            Property.Fcfs => "a waiter overtaken",
            _ => "no order fits the calls",
        };

    private string Remark(Moment since) =>
        code.IsLock
            ? string.Concat(Intrusions.Among(Record.Since(since), code.Terms.MostInside).Remarks().Select(remark => $"; {remark}"))
            : "";

    private void Note(Injection fault, int victim, SiloInfo silo, bool isAimed)
    {
        var hasVictim = isAimed || !fault.StrikesGrainSilo && fault.Kind != InjectionKind.Own;
        var occasion = isAimed ? $", while process {victim} is {fault.Aim!.In(code).Words}" : "";
        var whom = fault.NeedsOwnProcesses ? silo.Name : $"process {victim}";
        crew.Note(
            new(0, fault.KindName, RealFaults.Describe(fault, whom) + occasion)
            {
                Silo = fault.Kind == InjectionKind.Own ? null : silo.Name,
                Process = hasVictim ? victim : null,
            }
        );
    }

    /// <summary>Until a rival has come in, or the fault has had its time.</summary>
    private async Task Stay(Injection fault, Task lasting, Moment since, CancellationToken stop)
    {
        var hasLasted =
            fault.Kind is not (InjectionKind.KillSilo or InjectionKind.ResetLink or InjectionKind.Own)
            && fault.Length < RunOptions.GrainLifetime;
        var stay = hasLasted ? ShortStay : fault.For ?? UsualStay;
        TimeSpan? until = null;
        while (
            !(Record.Elapsed > until)
            && Record.Open.Any(attempt => attempt is { HasTouched: true, Left: null } && attempt.Called.Order <= since.Order)
        )
        {
            until ??= lasting.IsCompleted ? Record.Elapsed + stay : null;
            if (Intrusions.Among(Record.Since(since), code.Terms.MostInside).Count > 0)
                return;
            await Task.Delay(2 * RunWatch.Period, stop);
        }
    }

    /// <summary>Once this has ended, the fault is in effect until its task ends, or else there is a trial that says why it is not.</summary>
    private async Task<(Task Lasting, FaultTrial? Miss)> Begin(Injection fault, int victim, SiloInfo silo, CancellationToken stop)
    {
        (Task, FaultTrial?) Missed(Verdict verdict, string why) => (Task.CompletedTask, new($"{fault}", verdict, why));
        switch (fault.Kind)
        {
            case InjectionKind.KillSilo:
                return (crew.Kill(silo, fault), null);
            case InjectionKind.PauseSilo:
                return (cluster!.Inflict(fault, silo.Name), null);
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
            : work.IsCompleted ? $"the fault's code threw {Secrets.Describe(work.Exception ?? (Exception)new TaskCanceledException())}"
            : $"the fault's code has not returned after {RealFaults.Seconds(OwnFaultPatience)}";
    }

    // It is not sent again, as a shift that arrived twice would be twice as large.
    private Task Shift(SiloInfo silo, TimeSpan by) =>
        grains.GetGrain<IClockGrain>(HomePlacement.Key(silo.Id, $"{Guid.NewGuid():N}")).Shift(by);

    private async Task ShiftBack(SiloInfo silo, TimeSpan skew, TimeSpan after, CancellationToken stop)
    {
        await Task.Delay(after, stop);
        if (crew.Mended(silo.Name).IsCompleted && crew.Homes.Append(crew.GrainSilo).Contains(silo))
            await Shift(silo, -skew);
    }
}

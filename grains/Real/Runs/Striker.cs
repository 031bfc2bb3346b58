namespace Doorway.Grains;

/// <summary>Tries one fault on real code: gives it time to show, waits for the code to recover, and says what came of it.</summary>
internal sealed class Striker(RealDeclaration code, RunWatch watch, Crew crew, FaultEffects effects, IResourceGrain resource)
{
    /// <summary>How long it may take for a process to go on after a fault, and for anybody to get in again.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    /// <summary>How long a holder stays after a fault that takes no time, unless that names a length.</summary>
    private static readonly TimeSpan UsualStay = TimeSpan.FromSeconds(2);

    /// <summary>And after one that has lasted, so that what it has held up can arrive.</summary>
    private static readonly TimeSpan ShortStay = TimeSpan.FromMilliseconds(100);

    /// <summary>After a violation, the lock is watched for so many entries, or so long, before anything else is blamed.</summary>
    private static readonly (int Entries, TimeSpan Time) Convalescence = (30, TimeSpan.FromSeconds(3));

    /// <summary>The faults that are in effect, each with the silo that it strikes.</summary>
    private readonly List<(Injection Fault, string Silo)> inEffect = [];

    private readonly Dictionary<Injection, TimeSpan> landed = new(ReferenceEqualityComparer.Instance);

    /// <summary>How many faults are in effect, or not yet recovered from.</summary>
    public int Active { get; private set; }

    /// <summary>The run's time at which the last of them ended.</summary>
    public TimeSpan CalmSince { get; private set; }

    private RunRecord Record => watch.Record;

    public bool HasLanded(Injection fault) => landed.ContainsKey(fault);

    /// <summary>A fault with the time at which it has struck, which is later than its own if it had to wait for its turn.</summary>
    public Injection AsLanded(Injection fault) => fault.Aim is null ? fault.MovedTo(landed[fault]) : fault;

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

    /// <summary>Whether a lock that has just been broken works again when it is left alone.</summary>
    public async Task<bool> HasHealed(CancellationToken stop)
    {
        var (since, entries) = (Record.Now, Record.Operations.Sum());
        await watch.Until(() => Record.Operations.Sum() >= entries + Convalescence.Entries, Convalescence.Time, stop);
        return (await watch.Judge(since)).Violation is null;
    }

    private async Task<FaultTrial> Try(Injection fault, int victim, Catch? caught, Moment since, CancellationToken stop)
    {
        SiloInfo Silo() => fault.StrikesGrainSilo ? crew.GrainSilo! : crew.Homes[victim];
        var (losses, life) = (crew.Losses, crew.LifeOf(victim));

        // A silo that is frozen or dead suffers nothing else, so such faults take turns with all others on it.
        bool IsInTheWay((Injection Fault, string Silo) other) =>
            other.Silo == Silo().Name && (fault.NeedsOwnProcesses || other.Fault.NeedsOwnProcesses);
        bool MustWait() => inEffect.Exists(IsInTheWay) || !crew.Mended(Silo().Name).IsCompleted;
        var hasWaited = MustWait();
        while (MustWait())
            await Task.Delay(RunWatch.Period, stop);
        since = hasWaited && caught is null ? Record.Now : since;
        if (caught is not null && crew.LifeOf(victim) != life)
        {
            await Retry.Until(() => resource.Disarm(caught.Ambush));
            return new($"{fault}", Verdict.Inconclusive, $"it never fired, as process {victim} died before it could be struck");
        }

        var (silo, struck) = (Silo(), Record.OpenOf(victim));
        inEffect.Add((fault, silo.Name));
        var miss = await Inflict(fault, victim, silo, caught, since, stop);
        inEffect.Remove((fault, silo.Name));
        if (miss is not null)
            return miss;
        var hasLivedThrough = fault.Kind == InjectionKind.KillSilo || crew.IsAlive(silo);
        var (ended, operations) = (Record.Now, Record.Operations.Sum());
        var hasGoneOn = await watch.Until(() => struck is not { HasTouched: true, Left: null, Ended: null }, Patience, stop);
        await watch.Until(() => crew.IsWhole && Record.Operations.Sum() >= operations + 2 && !IsAnyHoldFrom(ended), Patience, stop);
        var judged = await watch.Judge(since);
        var what = RealFaults.Describe(fault, RealFaults.VictimOf(fault));
        if (judged.Violation is not null && hasWaited)
            return new(
                $"{fault}",
                Verdict.Inconclusive,
                "it had to wait for another fault to end, and that one may have caused the violation"
            );
        if (judged.Violation is { } violation)
            return new($"{fault}", Verdict.Violated, $"{Breach(violation)} once {what}{Remark(since)}");
        var doubt =
            crew.Losses > losses || !hasLivedThrough ? "a silo was lost meanwhile"
            : !hasGoneOn ? $"process {victim} did not go on within {RealFaults.Seconds(Patience)}"
            : !code.IsLock ? judged.Reason
            : HadRivals(victim, since, ended) ? null
            : "too few other processes wanted the lock meanwhile, or their acquires threw";
        var stall =
            Record.Operations.Sum() > operations
                ? ""
                : $", but {(code.IsLock ? "nobody entered" : "no call succeeded")} in the next {RealFaults.Seconds(Patience)}";
        return doubt is null
            ? new($"{fault}", Verdict.Holds, $"{(code.IsLock ? "no violation" : "an order fits")} when {what}{stall}{Remark(since)}")
            : new($"{fault}", Verdict.Inconclusive, doubt);
    }

    /// <summary>Ends with the fault. Returns why that did not happen, if it did not.</summary>
    private async Task<FaultTrial?> Inflict(Injection fault, int victim, SiloInfo silo, Catch? caught, Moment since, CancellationToken stop)
    {
        var (lasting, miss) = await effects.Begin(fault, victim, silo, stop);
        if (miss is null)
            Note(fault, victim, silo, isAimed: caught is not null);
        if (caught is not null)
        {
            if (miss is null && Record.OpenOf(caught.Kept) is { HasTouched: true, Left: null } && MustStay(fault, caught))
                await Stay(fault, lasting, since, stop);
            await Retry.Until(() => resource.Disarm(caught.Ambush));
        }

        await lasting.WaitAsync(stop);
        return miss;
    }

    /// <summary>Whether enough others asked for the lock during a fault to have broken it, and either got it, were refused, or are still waiting.</summary>
    private bool HadRivals(int victim, Moment since, Moment ended)
    {
        var rivals = Record
            .Since(since)
            .Where(attempt => attempt.Process != victim && attempt.Called.Order <= ended.Order)
            .Where(attempt => attempt.HasTouched || attempt.Ended is null || attempt.Outcome == CallOutcome.Fail);
        return rivals.DistinctBy(attempt => attempt.Process).Count() >= (code.HasReaders ? 1 : code.Terms.MostInside ?? 1);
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
        landed[fault] = Record.Elapsed;
        crew.Note(
            new(0, fault.KindName, RealFaults.Describe(fault, whom) + occasion)
            {
                Silo = fault.Kind == InjectionKind.Own ? null : silo.Name,
                Process = hasVictim ? victim : null,
                ForSeconds = fault.ForSeconds,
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
}

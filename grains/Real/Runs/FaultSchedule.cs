namespace Doorway.Grains;

/// <summary>When the faults of a run of real code strike: as they were named or are asked for, or as the adversary works through its ladders.</summary>
internal sealed class FaultSchedule(
    RealDeclaration code,
    RunOptions options,
    RunWatch watch,
    Striker striker,
    IResourceGrain resource,
    AskedFaults more
)
{
    /// <summary>How long the adversary waits for a process to come where a fault is aimed.</summary>
    private static readonly TimeSpan AimPatience = TimeSpan.FromSeconds(10);

    private readonly Rng rng = new(Rng.Derive(options.Seed, -1));
    private readonly List<Row> rows = [];
    private readonly List<int?> firstAmbushes = [];
    private int ambushes;

    /// <summary>For each fault that was to be tried, the worst that came of it.</summary>
    public List<FaultTrial> Trials => [.. rows.Where(row => !row.IsPassedOver).Select(row => row.Trial)];

    /// <inheritdoc cref="RealRun.Asked"/>
    public (Injection[] Added, Injection[] Waiting) Asked
    {
        get
        {
            var asked = rows.Skip(options.Injections.Count)
                .Where(row => row.IsOpen is not null)
                .ToLookup(row => striker.HasLanded(row.Fault));
            return (
                [.. asked[true].Select(row => striker.AsLanded(row.Fault))],
                [.. asked[false].Where(row => row.IsOpen == true).Select(row => row.Fault)]
            );
        }
    }

    private bool IsOver => watch.Record.Elapsed >= options.Duration || watch.Violated is not null;

    /// <summary>Before any process goes, so that the first visit is counted.</summary>
    public async Task Prepare(List<Injection[]> ladders)
    {
        rows.AddRange(options.Injections.Select(fault => new Row(fault, Unfired(fault))));
        rows.AddRange(ladders.SelectMany(ladder => ladder).Select(fault => new Row(fault, Untried(fault))));
        if (ladders.Count > 0)
            rows.AddRange(
                FaultLadders
                    .Withheld(code)
                    .Select(fault => new Row(
                        fault,
                        new($"{fault}", Verdict.NotJudged, "it touches the service's data, and runs only when it is named")
                    ))
            );
        foreach (var fault in options.Injections)
            firstAmbushes.Add(fault.Aim is { From: null } ? await Arm(fault) : null);
    }

    public async Task Run(List<Injection[]> ladders, CancellationToken stop)
    {
        await Task.WhenAll([.. options.Injections.Select((_, k) => RunNamed(rows[k], firstAmbushes[k], stop)), TakeAsked(stop)]);

        // An unfair lock can stay with one process for seconds, and a verdict needs a second to have had it.
        if (code.IsLock && ladders.Count == 0)
            await watch.Until(
                () => watch.Violated is not null || watch.Record.Operations.Count(count => count > 0) > 1,
                options.Patience,
                stop
            );
        var why = watch.Violated is not null ? "not tried, as there is a violation without any fault" : null;
        foreach (var ladder in ladders)
        {
            var isBroken = false;
            foreach (var row in ladder.Select(rung => rows.Find(row => ReferenceEquals(row.Fault, rung))!))
            {
                row.IsPassedOver = isBroken;
                if (isBroken)
                    continue;
                var trial = why is null ? await TryOnce(row, stop) : row.Trial = new($"{row.Fault}", Verdict.NotJudged, why);
                isBroken = trial?.Verdict != Verdict.Holds;
                why ??=
                    trial is null ? $"not tried, as {(code.IsLock ? "nobody enters" : "nobody calls")} any more"
                    : !code.IsLock && watch.Violated is not null ? "not tried, as no later call can be judged once one has no order"
                    : trial.Verdict == Verdict.Violated && !await striker.HasHealed(stop)
                        ? $"not tried, as the lock has stayed broken since {row.Fault}"
                    : null;
            }
        }
    }

    private static FaultTrial Untried(Injection fault) =>
        new($"{fault}", Verdict.Inconclusive, "not tried, as the run ended before its turn");

    private FaultTrial Unfired(Injection fault)
    {
        var who = fault.Target is { } process ? $"process {process} was not" : "no process was";
        var why = fault.Aim is null
            ? "the run ended before its time"
            : $"{who} {fault.Aim.In(code).Words}{fault.Aim.Shortfall()} before the run ended";
        return new($"{fault}", Verdict.Inconclusive, $"it never fired, as {why}");
    }

    private async Task<int> Arm(Injection fault)
    {
        var ambush = new Ambush(
            ambushes++,
            fault.Aim!.In(code).Place,
            fault.Target,
            (fault.Aim!.Visit ?? 1) - 1,
            fault.NeedsOwnProcesses && !fault.StrikesGrainSilo
        );
        await Retry.Until(() => resource.Arm(ambush));
        return ambush.Number;
    }

    /// <summary>Ends when the run's time is up, and the faults that were asked for within it have had theirs.</summary>
    private async Task TakeAsked(CancellationToken stop)
    {
        List<Task> trials = [];
        while (await watch.Until(() => IsOver || !more.IsEmpty, options.Duration, stop) && !IsOver)
            if (more.TryTake(out var asked))
                trials.Add(RunAsked(asked, stop));
        await Task.WhenAll(trials);
    }

    private async Task RunAsked(AskedFault asked, CancellationToken stop)
    {
        var fault = asked.Injection.MovedTo(watch.Record.Elapsed);
        fault = fault.Aim is null ? fault with { Target = fault.Target ?? rng.Below(code.Processes) } : fault;
        Row row = new(fault, Unfired(fault)) { IsOpen = true };
        rows.Add(row);
        try
        {
            var trial = RunNamed(row, firstAmbush: null, stop);
            if (fault.Aim is null)
                await watch.Until(() => trial.IsCompleted || striker.HasLanded(fault), options.Duration, stop);
            asked.Answer.SetResult(fault.Aim is not null || striker.HasLanded(fault) ? null : row.Trial.Detail);
            await trial;
        }
        finally
        {
            row.IsOpen = false;
            asked.Answer.TrySetResult(AskedFaults.TooLate);
        }
    }

    private async Task RunNamed(Row row, int? firstAmbush, CancellationToken stop)
    {
        var fault = row.Fault;
        if (firstAmbush is null)
            await watch.Until(() => watch.Record.Elapsed >= fault.Earliest || watch.Violated is not null, fault.Earliest, stop);
        if (fault.Aim is null)
        {
            if (watch.Violated is null)
                await Strike(row, fault.Target ?? rng.Below(code.Processes), caught: null, stop);
            return;
        }

        var ambush = firstAmbush ?? await Arm(fault);
        while (await Await(ambush, () => IsOver, options.Duration, stop) is { } caught)
        {
            await Strike(row, caught.Catch.Victim, caught, stop);
            if (fault.Aim.Visit is not null || IsOver)
                return;
            ambush = await Arm(fault);
        }
    }

    /// <summary>Null if nobody came.</summary>
    private async Task<FaultTrial?> TryOnce(Row row, CancellationToken stop)
    {
        if (await Await(await Arm(row.Fault), () => false, AimPatience + code.Hold * code.Processes, stop) is { } caught)
            return await Strike(row, caught.Catch.Victim, caught, stop);
        row.Trial = Unfired(row.Fault);
        return null;
    }

    private async Task<(Catch Catch, Moment At)?> Await(int ambush, Func<bool> isTooLate, TimeSpan atMost, CancellationToken stop)
    {
        (Catch, Moment)? caught = null;
        bool HasEnded()
        {
            caught = watch.CatchOf(ambush);
            return caught is not null || isTooLate();
        }

        await watch.Until(HasEnded, atMost, stop);
        if (caught is null)
            await Retry.Until(() => resource.Disarm(ambush));
        return caught;
    }

    private async Task<FaultTrial> Strike(Row row, int victim, (Catch, Moment)? caught, CancellationToken stop)
    {
        var worstSoFar = row.Strikes++ == 0 ? null : row.Trial;
        if (worstSoFar?.Verdict is null or Verdict.Holds)
            row.Trial = new($"{row.Fault}", Verdict.Inconclusive, "the run ended before this fault had had its time");
        var trial = await striker.Strike(row.Fault, victim, caught, stop);

        // A fault that the user has named must happen.
        if (trial.Verdict == Verdict.NotJudged && (options.Injections.Count > 0 || row.IsOpen is not null))
            trial = trial with { Verdict = Verdict.Inconclusive };
        if (worstSoFar?.Verdict is null or Verdict.Holds || trial.Verdict == Verdict.Violated)
            row.Trial = row.Strikes == 1 ? trial : trial with { Detail = $"{trial.Detail} (struck {row.Strikes} times)" };
        return trial;
    }

    private sealed class Row(Injection fault, FaultTrial trial)
    {
        public Injection Fault => fault;

        public FaultTrial Trial { get; set; } = trial;

        public int Strikes { get; set; }

        /// <summary>For a fault that was asked for during the run, whether its trial still goes on. Null for any other.</summary>
        public bool? IsOpen { get; set; }

        /// <summary>Whether it is a higher rung than one that was not survived.</summary>
        public bool IsPassedOver { get; set; }
    }
}

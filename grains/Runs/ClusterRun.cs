namespace Doorway.Grains;

/// <summary>A run as its client sees it: start it, follow it to its report, and free it. It always ends.</summary>
#pragma warning disable CA1001 // What it holds lasts as long as Run, which disposes it.
internal sealed class ClusterRun(IGrainFactory grains, Declaration given, RunOptions options)
#pragma warning restore CA1001
{
    /// <summary>Guided steps are taken one by one, so across silos each costs up to two round trips.</summary>
    private const int MostGuidedStepsAcrossSilos = 100;

    /// <summary>How long a run waits for its grains to be freed, where some of them may never answer.</summary>
    private static readonly TimeSpan Haste = TimeSpan.FromSeconds(5);

    private readonly AskedFaults asked = new();
    private readonly Declaration declaration = options.Applied(given);
    private readonly Watchdog watchdog = new(given.Definition);
    private RunTraces traces = null!;
    private InstanceSet instances = null!;
    private StallWatch stalls = null!;
    private LedgerReporter reporter = null!;

    /// <summary>The instance, after all others, that follows the scout's schedule.</summary>
    private LiveInstance? guided;
    private Injector? injector;
    private long lastLook;

    /// <summary>Opens where the trace of the instance that fails, or else the first, goes. It is written here, so no silo touches a file.</summary>
    public Func<Stream>? Trace { get; init; }

    /// <summary>Gets the sums over all instances, and the steps of the first.</summary>
    public Action<InstanceProgress>? OnProgress { get; init; }

    public IClusterControl? Cluster { get; init; }

    /// <summary>How the run begins, if that is not for the seed to say.</summary>
    public Start? Start { get; init; }

    /// <summary>The steps of a scripted run.</summary>
    public IEnumerable<Choice>? Script { get; init; }

    /// <summary>Which silo, counted from the first, gets the monitor and process 0.</summary>
    public int FirstSilo { get; init; }

    /// <summary>What the cluster's ledger is first told of the run.</summary>
    public LedgerEntry Entry { get; init; } = LedgerEntry.Of(given, "run");

    /// <summary>The first instance, once it is laid out.</summary>
    public RunLayout? Layout { get; private set; }

    /// <summary>Once it is laid out: which of its silos refuse faults.</summary>
    public SiloBars Bars { get; private set; } = new();

    /// <summary>What the ledger has last been told.</summary>
    public LedgerEntry LatestEntry => reporter?.Entry ?? Entry;

    /// <summary>Once the run is over: its last picture, if it was watched.</summary>
    public LiveState? LastPicture { get; private set; }

    /// <summary>Once the run is over: whether it has no verdict because the cluster failed, so that another attempt may give one.</summary>
    public bool WasSpoilt { get; private set; }

    /// <summary>Once the run is over: why its trace is missing or cut short, if it is.</summary>
    public IOException? TraceFailure => traces?.Failure;

    private List<LiveInstance> Runs => instances.All;

    /// <summary>A monitor in the tool is lost when the tool's silo is declared dead, and any other when its lease runs out.</summary>
    private bool IsGivenUpForDead =>
        Runs.Exists(run => run.Loss is not null)
        && (stalls.Longest > RunGrain.Lease || stalls.Count > 0 && Runs[0].Layout.Plan.HasMonitorInTool());

    private IReadOnlyList<Incident> Injected => injector?.Incidents ?? [];

    /// <inheritdoc cref="AskedFaults.Ask"/>
    public Task<string?> Inject(Injection injection) => asked.Ask(injection);

    /// <summary><paramref name="interrupt"/> ends the run early, with the report so far. That may be of an error in the protocol.</summary>
    public async Task<Report> Run(CancellationToken interrupt = default)
    {
        var purity = declaration.Definition.WatchPurity();
        using var scout = options.Adversary == Adversary.Guided ? new Scout(declaration, options.Seed) : null;
        using var ownTraces = traces = new(declaration, Trace);
        using var ownStalls = stalls = new();
        using var ownReporter = reporter = new(grains, Entry with { Options = options }, Cluster?.Archive);
        instances = new(traces);
        try
        {
            var doubt = await Conduct(scout, interrupt);

            // This sees the silos that share the program. A rehearsal has watched the code on its own.
            purity.RequireNothingShared();
            await (scout?.Recall() ?? Task.CompletedTask);
            var report = Conclude(scout, doubt);
            Tell(Runs.Count == 0 ? InstanceProgress.None : RunSummary.Sum([.. Runs.Select(run => run.Latest ?? InstanceProgress.None)]));
            if (Runs.Exists(run => run.Latest is { WasInterrupted: true }))
                reporter.Update(entry => entry with { WasStopped = true });
            LastPicture = RunSummary.PictureOf(Runs)?.Beside(reporter.Entry);
            await reporter.End(new(report, report.Error?.Message, LastPicture, options.KeepsCounterexample ? Counterexample(scout) : null));
            return report;
        }
        catch (BadInputException thrown)
        {
            await reporter.End(new(null, thrown.Message));
            throw;
        }
    }

    private byte[]? Counterexample(Scout? scout) =>
        RunSummary.Failed(Runs) is >= 0 and var failed ? PackedTrace.Of(declaration, Runs[failed].Layout.Plan, Runs[failed].Latest!)
        : scout?.Lead?.Trace is { } unfollowed ? PackedTrace.Of(unfollowed.Save)
        : null;

    /// <summary>Returns why the run cannot be trusted, if it cannot.</summary>
    private async Task<string?> Conduct(Scout? scout, CancellationToken interrupt)
    {
        try
        {
            await Launch(interrupt);
            await Follow(scout, interrupt);
            var trouble = Cluster?.Trouble ?? Runs.Select(run => run.Loss).FirstOrDefault(loss => loss is not null);
            if (trouble is not null)
                return await GiveUp(trouble);

            // An error in one instance must not hide a violation in another that has not been heard of yet.
            await instances.Rescue(grains, Cluster);
            return null;
        }
        catch (OperationCanceledException) when (interrupt.IsCancellationRequested && Runs.TrueForAll(run => !run.IsStarted))
        {
            return RunSummary.NeverBegan;
        }
        catch (BadInputException) when (Runs.Exists(run => run.IsStarted))
        {
            // Nor must code that breaks a rule.
            await instances.Rescue(grains, Cluster);
            if (!instances.HasViolation)
                throw;
            return null;
        }
        catch (Exception thrown) when (thrown is not BadInputException)
        {
            var doubt = await GiveUp(Cluster?.Trouble ?? RunLostException.Explain(thrown));
            foreach (var run in Runs.Where(run => !run.IsOver))
                run.Lose(thrown);
            return doubt;
        }
        finally
        {
            asked.Close();
            var hasRunItsCourse = !WasSpoilt && !instances.HasFailed && !Runs.Exists(run => run.Latest is { WasInterrupted: true });
            await Task.WhenAll(injector?.Close(hasRunItsCourse) ?? Task.CompletedTask, instances.LookBack());
            var patience =
                Cluster?.Trouble is not null || watchdog.HasFoundStuckCode ? TimeSpan.FromSeconds(1)
                : Runs.Exists(run => run.Loss is not null || run.IsSilent || run.Latest?.IsClustersFault == true) ? Haste
                : Retry.Patience;
            await Retry.Quietly([instances.ForEach(run => run.Free())], patience);
        }
    }

    private void Tell(InstanceProgress now)
    {
        reporter.Update(entry =>
            entry with
            {
                Steps = now.StepCount,
                Added = [.. injector?.Added ?? []],
                Waiting = [.. injector?.Waiting ?? []],
            }
        );
        reporter.Observe(now.Elapsed, now.Operations, now.OverlappingReads, Injected);
    }

    private async Task<string> GiveUp(string trouble)
    {
        WasSpoilt = true;
        await instances.Rescue(grains, Cluster);
        return IsGivenUpForDead && Cluster?.Trouble is null
            ? $"the tool itself stalled for {stalls.Longest.TotalSeconds:F1} s, and its silos gave it up for dead"
            : trouble;
    }

    private Report Conclude(Scout? scout, string? doubt)
    {
        var failed = RunSummary.Failed(Runs);
        var unfollowed = failed < 0 ? scout?.Lead : null;
        if (unfollowed is not null)
        {
            var lost = ScoutReporting.Doubt(
                unfollowed,
                guided?.Report,
                traces.ReplaceBy(unfollowed.Trace!) ? "the trace" : ScoutReporting.Save(unfollowed.Trace!)
            );
            doubt = doubt is null ? lost : $"{doubt}; {lost}";
        }

        doubt ??= injector?.Unfired;
        var doorwayWaits = failed < 0 && !options.IsScripted && ScoutReporting.SeesDoorwayWait(declaration, scout);
        var report = RunSummary.Of(declaration, options, Runs, Injected, doubt, doorwayWaits);
        if (unfollowed is null && Runs.Count > 0)
            traces.End(Math.Max(failed, 0), Runs[Math.Max(failed, 0)], report);
        WasSpoilt = failed < 0 && (WasSpoilt || Runs.Exists(run => run.Latest?.IsClustersFault == true));
        if (scout is not null)
        {
            bool? wasFollowed =
                unfollowed is not null ? false
                : failed == options.Instances ? true
                : null;
            report = report.Telling(scout, wasFollowed);
        }

        return Remarks(report).Aggregate(report, (soFar, note) => soFar.Noting(note));
    }

    private IEnumerable<string> Remarks(Report report)
    {
        if (report.Violation is null && injector?.Outstanding is [_, ..] outstanding)
            yield return $"the run ended before it could inject {string.Join(", ", outstanding)}";
        if (report.Verdict == Verdict.Inconclusive && stalls.Count > 0 && !IsGivenUpForDead)
            yield return $"the tool stalled during the run, for {stalls.Longest.TotalSeconds:F1} s at the longest";
        if (traces.Failure is { } failure)
            yield return $"the trace could not be written in full: {failure.Message}";
    }

    private async Task<SiloInfo[]> Silos()
    {
        var silos = await Retry.Until(() => grains.SilosFor(declaration.Definition), () => Cluster?.Trouble is not null);
        return [.. silos.Select((_, k) => silos[(k + FirstSilo) % silos.Length])];
    }

    private LiveInstance Lay(RunOptions own, SiloInfo[] silos, Start? start, IEnumerable<Choice>? script, bool isOnOneSilo = false)
    {
        var plan = RunPlan.Of(declaration, own with { Follow = own.Follow || Trace is not null }, silos, Runs.Count, start);
        Runs.Add(new(new(grains, plan with { RunKey = Entry.Key, IsOnOneSilo = isOnOneSilo }, declaration), stalls, script));
        return Runs[^1];
    }

    private async Task Launch(CancellationToken interrupt)
    {
        var asking = Silos();
        await UnlessInTrouble(asking).WaitAsync(interrupt);
        var silos = await asking;
        foreach (var injection in options.Injections)
            injection.Validate(silos.Count(silo => silo.HoldsProtocols), declaration, options.Duration);
        while (Runs.Count < options.Instances)
            Lay(options, silos, Start, Script);
        var bars = await SiloBars.Ask(Cluster, Runs[0].Layout.Plan);
        if (options.Injections.Select(fault => bars.To(fault, Runs[0].Layout)).FirstOrDefault(bar => bar is not null) is { } refusal)
            throw new BadInputException(refusal);
        (Bars, Layout) = (bars, Runs[0].Layout);
        injector = new(Runs.ConvertAll(run => run.Layout), Cluster, bars, asked);
        reporter.Update(entry => entry with { Silos = Layout.Plan.Silos.Length });
        traces.Open(Layout.Plan, othersMayMatter: Runs.Count > 1 || options.Adversary == Adversary.Guided);
        if (!options.IsScripted)
            reporter.Begin(HomePlacement.HomeOf(Layout.Plan.Id), Layout.Plan.Id);
        await UnlessInTrouble(instances.ForEach(run => interrupt.IsCancellationRequested ? Task.CompletedTask : run.Prepare()));
        interrupt.ThrowIfCancellationRequested();
        await injector.BeforeStart();
        await Task.WhenAll(Runs.Select(run => run.Start()));
    }

    // Where Redis will not register a grain, Orleans tries again in silence until every call has timed out.
    private async Task UnlessInTrouble(Task work)
    {
        work.Ignore();
        while (!work.IsCompleted)
        {
            if (Cluster?.Trouble is { } trouble)
                throw new RunLostException(trouble);
            await Retry.Quietly([work], options.Period);
        }

        await work;
    }

    // A schedule begins at the beginning, so it gets an instance of its own.
    private async Task Guide(Trace lead)
    {
        guided = Lay(
            options.Scripted(),
            await Silos(),
            lead.Restore(declaration.Definition).Start,
            lead.Steps.Select(step => step.ToChoice()),
            isOnOneSilo: lead.Steps.Count() > MostGuidedStepsAcrossSilos
        );
        await guided.Prepare();
        await guided.Start();
    }

    /// <summary>
    /// Goes on until an instance fails, all are over, or the cluster is in trouble. One that is lost does not end the others, as they may
    /// still find a violation, unless it is the guided one: the scout's trace then has a failure already.
    /// </summary>
    private async Task Follow(Scout? scout, CancellationToken interrupt)
    {
        var began = TimeProvider.System.GetTimestamp();
        while (true)
        {
            var now = await instances.Poll(run => interrupt.IsCancellationRequested && run != guided);
            if (now is not null)
            {
                Tell(now);
                OnProgress?.Invoke(now with { Live = now.Live?.Beside(reporter.Entry) });
            }

            instances.LookBehindSilence(grains, Cluster);
            if (instances.HasViolation)
                return;
            Look();
            if (now?.BadInput is { } message)
                throw new ProtocolException(message);
            if (instances.HasFailed || Cluster?.Trouble is not null || guided?.Loss is not null)
                return;

            // A few rounds of messages are over in no time, and the scout then has the rest of the run's.
            var scoutHasTime =
                declaration.Surroundings is not null
                && scout is { IsBack: false }
                && TimeProvider.System.GetElapsedTime(began) < options.Duration
                && !interrupt.IsCancellationRequested;
            var areAllOver = Runs.TrueForAll(run => run.IsOver) && !scoutHasTime;
            if (areAllOver && scout is not null)
                await scout.Recall();
            if (guided is null && scout?.Lead is { } lead)
                await Guide(lead.Trace!);
            else if (areAllOver)
                return;
            if (now is not null)
                injector!.Advance(
                    now.Elapsed,
                    [.. Runs.Take(options.Instances).Where(run => !run.IsOver).Select(run => run.Latest).OfType<InstanceProgress>()]
                );
            await Task.Delay(options.Period, CancellationToken.None);
        }
    }

    // Code without guards may hold a silo's thread for ever.
    private void Look()
    {
        if (Environment.TickCount64 - lastLook < Watchdog.Period.TotalMilliseconds)
            return;
        lastLook = Environment.TickCount64;
        watchdog.Look();
    }
}

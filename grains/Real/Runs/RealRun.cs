namespace Doorway.Grains;

/// <summary>A run of real code as its client sees it: start the processes, follow and strike them, stop them, and judge. It always ends.</summary>
internal sealed class RealRun(IGrainFactory grains, RealJob job, string historyName)
{
    /// <summary>What a report calls a history that is not written to a file.</summary>
    public const string UnsavedHistory = "history";

    /// <summary>The whole record is kept, so a run ends after so many attempts.</summary>
    private const int MostAttempts = 500_000;

    private static readonly TimeSpan StartPatience = TimeSpan.FromSeconds(40);
    private static readonly TimeSpan StopPatience = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan LongestJudging = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan ProgressPeriod = TimeSpan.FromMilliseconds(100);

    private readonly RealDeclaration code = job.Declaration;
    private readonly RunHistory history = new(job.Declaration, historyName);
    private readonly AskedFaults asked = new();
    private RealLiveView view = null!;
    private IResourceGrain resource = null!;
    private RunWatch watch = null!;
    private Crew? crew;
    private Striker striker = null!;
    private FaultSchedule? schedule;

    /// <summary>Null in a cluster of the user's.</summary>
    public IClusterControl? Cluster { get; init; }

    /// <summary>Gets the time and the operations so far, and a way to the whole picture.</summary>
    public Action<TimeSpan, long, Func<LiveState>>? OnProgress { get; init; }

    /// <summary>Once the run is over: its history as JSON Lines, and the verdicts on that alone.</summary>
    public (byte[] Lines, JudgedHistory Judged) History { get; private set; }

    /// <summary>Once the run is over: whether it has no verdict because the cluster failed, so that another attempt may give one.</summary>
    public bool WasSpoilt { get; private set; }

    /// <summary>The faults that were asked for during the run: those that have happened, and those that lie in wait. Not for other threads.</summary>
    public (Injection[] Added, Injection[] Waiting) Asked => schedule?.Asked ?? ([], []);

    private RunRecord Record => watch.Record;

    /// <inheritdoc cref="AskedFaults.Ask"/>
    public Task<string?> Inject(Injection injection) => asked.Ask(injection);

    /// <summary>Once the run is over: its last picture, if it has begun.</summary>
    public LiveState? LastPicture() => crew is null ? null : Picture(isLast: true);

    /// <summary><paramref name="interrupt"/> ends the run early, with the report so far.</summary>
    /// <exception cref="BadInputException">The code could not connect, or a silo does not have it.</exception>
    public Task<Report> Run(CancellationToken interrupt = default) =>
        Task
            .Factory.StartNew(
                () => RunAlone(interrupt),
                CancellationToken.None,
                TaskCreationOptions.None,
                new ConcurrentExclusiveSchedulerPair().ExclusiveScheduler
            )
            .Unwrap();

    private async Task<Report> RunAlone(CancellationToken interrupt)
    {
        var silos = await Retry.Until(() => grains.SilosFor(code.Class));
        var spared = Array.Find(silos, silo => !silo.HoldsProtocols) ?? silos[0];
        var key = HomePlacement.Key(spared.Id, code.Setup.Key);
        resource = grains.GetGrain<IResourceGrain>(key);
        watch = new(resource, code, history);
        view = new(Record, code.IsLock, code.Setup.Key);
        code.Setup.Attached = new FaultSide(job, grains);
        using var reporter = new LedgerReporter(grains, job.Entry);
        reporter.Begin(spared.Id);
        Report? report = null;
        try
        {
            var services = job.Services.ToDictionary(each => each.Key, each => each.Value.Text);
            var plan = new RealPlan(
                key,
                code.Setup.Key,
                code.Name,
                code.Class.Code,
                code.Scenario,
                code.Properties,
                job.Options.Seed,
                services
            );
            var doubt = await Conduct(plan, silos, reporter, interrupt);
            report = (await Conclude(doubt)).NotingInterrupt(interrupt.IsCancellationRequested);
            WasSpoilt &= report.Violation is null;
            await reporter.End(new(report));
            return report;
        }
        catch (BadInputException thrown)
        {
            await reporter.End(new(null, thrown.Message));
            throw;
        }
        finally
        {
            await Retry.Quietly([resource.Free(report)], StopPatience);
        }
    }

    /// <summary>Returns why the run cannot be trusted, if it cannot.</summary>
    private async Task<string?> Conduct(RealPlan plan, SiloInfo[] silos, LedgerReporter reporter, CancellationToken interrupt)
    {
        using var over = CancellationTokenSource.CreateLinkedTokenSource(interrupt);
        List<Task> work = [];
        string? doubt = null;
        try
        {
            await Launch(plan, silos, interrupt);
            var following = Follow(reporter, over.Token);
            var online = watch.JudgeOnline(over.Token);
            work.AddRange([following, schedule!.Run(job.Ladders, over.Token), crew!.CallTheRoll(over.Token), online]);

            // The online judge ends at the first violation, and the adversary goes on.
            var first = await Task.WhenAny(work);
            await (first == online && online.IsCompletedSuccessfully ? await Task.WhenAny(work[..^1]) : first);
            doubt = following.IsCompletedSuccessfully ? await following : null;
        }
        catch (OperationCanceledException) when (interrupt.IsCancellationRequested)
        {
            // The report so far is made below.
        }
        catch (Exception thrown) when (thrown is not BadInputException)
        {
            (WasSpoilt, doubt) = (true, job.Secrets.Hide(RunLostException.Explain(thrown)));
        }
        finally
        {
            asked.Close();
            await over.CancelAsync();
            await Retry.Quietly(work, StopPatience);
            await Retry.Quietly([resource.Close(), crew?.Stop(StopPatience) ?? Task.CompletedTask], 2 * StopPatience);
            await Retry.Quietly([watch.CatchUp()], StopPatience);
        }

        return doubt ?? (interrupt.IsCancellationRequested ? null : HungRelease(StopPatience));
    }

    private async Task Launch(RealPlan plan, SiloInfo[] silos, CancellationToken interrupt)
    {
        await Retry.Until(() => resource.Prepare(plan));
        crew = new(grains, Cluster, plan, watch, code.Processes, silos);
        striker = new(code, watch, crew, new(grains, Cluster, code, crew, job.Secrets), resource);
        schedule = new(code, job.Options, watch, striker, resource, asked);
        await schedule.Prepare(job.Ladders);
        await crew.Start();
        for (
            var until = Environment.TickCount64 + StartPatience.TotalMilliseconds;
            !crew.IsWhole;
            await Task.Delay(RunWatch.Period, interrupt)
        )
        {
            await watch.CatchUp();
            if (watch.Broken is { } broken)
                throw new ProtocolException($"process {broken.Process} of {code.Name} {broken.Trouble}");
            if (Array.Find(crew.Homes, silo => Cluster?.HasEnded(silo.Name) == true) is { } ended)
                throw new ProtocolException($"the OS process of {ended.Name} ended while {code.Name} was connecting");
            if (Environment.TickCount64 > until)
                throw new RunLostException($"not all processes had connected after {RealFaults.Seconds(StartPatience)}");
        }

        await Retry.Until(resource.Begin);
    }

    /// <summary>Ends only if the run cannot go on, and then says why, unless nothing is wrong with the verdict for it.</summary>
    private async Task<string?> Follow(LedgerReporter reporter, CancellationToken stop)
    {
        for (var shown = -ProgressPeriod; ; await Task.Delay(RunWatch.Period, stop))
        {
            await watch.CatchUp();
            if (watch.Broken is { } broken)
                return $"process {broken.Process} {broken.Trouble}";
            if (striker.Active == 0 && Record.Elapsed - striker.CalmSince > Striker.Patience && HungRelease(Striker.Patience) is { } hung)
                return hung;
            if (Record.Count >= MostAttempts)
                return $"the run was ended after {MostAttempts:N0} calls, as its whole history is kept; make it shorter";
            if (Record.Elapsed - shown < ProgressPeriod)
                continue;
            shown = Record.Elapsed;
            var injected = Record.Incidents.Select(each => each.Incident).Where(IncidentKinds.IsFault);
            reporter.Observe(Record.Elapsed, Record.Operations.Sum(), overlappingReads: 0, [.. injected]);
            OnProgress?.Invoke(Record.Elapsed, Record.Operations.Sum(), () => Picture(isLast: false));
        }
    }

    private LiveState Picture(bool isLast)
    {
        static string[] NamesOf(IEnumerable<SiloInfo> silos) => [.. silos.Select(silo => silo.Name)];
        var silos = crew!.Homes.Append(crew.GrainSilo).OfType<SiloInfo>().Distinct().ToList();
        return view.State(NamesOf(crew.Homes), NamesOf(silos), NamesOf(silos.Where(silo => !crew.IsAlive(silo))), watch.Lag, isLast);
    }

    private string? HungRelease(TimeSpan patience) =>
        Record.Open.FirstOrDefault(attempt => Record.Elapsed - attempt.Left?.Time >= patience) is { } hung
            ? $"the release of process {hung.Process} hangs: it has not returned after {(Record.Elapsed - hung.Left!.Value.Time).TotalSeconds:0} s, and the lock may still be held"
            : null;

    private async Task<Report> Conclude(string? doubt)
    {
        var attempts = Record.Since(default);
        var lines = history.Write(attempts, Record.Incidents);
        var judged = await history.Judge(attempts, Record.Incidents, LongestJudging, keepsOrders: true);

        // The search for an order may run out of time on a long history, though it has refuted a beginning of it.
        History = (lines, judged.Report.Violation is null ? watch.Violated ?? judged : judged);
        return RealReport.Of(job, Record, History.Judged.Report, schedule?.Trials ?? [], doubt);
    }

    /// <summary>The run as the code of a class's own faults sees it.</summary>
    private sealed class FaultSide(RealJob job, IGrainFactory grains) : IRealRun
    {
        public IServiceProvider Host => throw NoProcess();

        public object Grains => grains;

        public ServiceAddress AddressOf(string service) => job.Services[service];

        public Task Mark(string label, string line) => Task.CompletedTask;

        public void Queued() => throw NoProcess();

        public long FreshValue() => throw NoProcess();

        private static InvalidOperationException NoProcess() => new("a fault's code runs in no process, and on no silo");
    }
}

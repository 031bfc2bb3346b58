using System.Collections.Concurrent;
using System.Text.Json;

namespace Doorway.Experiments;

/// <summary>Runs the cells of an experiment that have no result yet: one at a time here, or one on each silo of a shared cluster.</summary>
internal sealed class ExperimentRunner(Experiment experiment, ClusterChoice choice, ResultFolder folder, Action<TimeLeft> onProgress)
{
    private const int Attempts = 4;
    private static readonly TimeSpan PollPeriod = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan ProgressPeriod = TimeSpan.FromMilliseconds(500);

    private readonly IProtocolDefinition[] protocols =
    [
        .. experiment.Cells.Select(cell => cell.Protocol).Where(protocol => protocol is not RealClass).Distinct(),
    ];
    private readonly List<string> columns = experiment.Columns;

    /// <summary>The cells, by their labels, for which the open cluster has been warmed up.</summary>
    private readonly ConcurrentDictionary<object, bool> warm = [];
    private RunningCluster? cluster;

    /// <summary>Where the services of real code are.</summary>
    public Dictionary<string, string> Services { get; init; } = [];

    /// <summary>Why some cell lacks its trace. Its result has been kept all the same.</summary>
    public IOException? TraceFailure { get; private set; }

    /// <exception cref="RunLostException">The cluster keeps failing, and the cells without a result are left to do.</exception>
    public async Task Run(CancellationToken interrupt)
    {
        // Cells share a result if they differ only in what cannot change it, such as a parameter of another protocol.
        var runs = RunOrder.Interleaved(experiment.Cells).DistinctBy(folder.KeyOf).ToList();
        var left = new ConcurrentQueue<PlannedCell>(runs.Where(cell => folder.Find(cell) is null));
        var isRepeated = experiment.Cells.Any(cell => cell.Repeats > 1);
        var progress = new TimeLeft(runs.Count, isRepeated ? "run" : "cell", left, TimeProvider.System);
        await using var ticks = new Timer(_ => onProgress(progress), null, ProgressPeriod, ProgressPeriod);
        try
        {
            if (choice.IsShared && !left.IsEmpty)
                cluster = await choice.Open(protocols, interrupt);
            var silos = cluster is null ? 1 : await CountSilos(cluster).WaitAsync(interrupt);

            // Runs that are repeated are measurements, which must not disturb each other.
            var workers = progress.Workers = isRepeated ? 1 : silos;
            await Parallel.ForAsync(0, workers, new ParallelOptions { MaxDegreeOfParallelism = workers }, async (worker, failed) =>
            {
                while (!interrupt.IsCancellationRequested && !failed.IsCancellationRequested && left.TryDequeue(out var cell))
                {
                    progress.Begin(cell);
                    await Settle(cell, worker, interrupt);
                    progress.End(cell);
                }
            });
        }
        catch (OperationCanceledException) when (interrupt.IsCancellationRequested)
        {
            // It was waiting for a cluster.
        }
        finally
        {
            await CloseCluster();
        }
    }

    private async Task<int> CountSilos(RunningCluster shared)
    {
        try
        {
            return (await Task.WhenAll(protocols.Select(protocol => Retry.Until(() => shared.Grains.SilosFor(protocol)))))[0].Length;
        }
        catch (Exception thrown) when (thrown is not BadInputException)
        {
            throw new RunLostException(shared.Trouble ?? RunLostException.Explain(thrown));
        }
    }

    private async Task CloseCluster()
    {
        var open = cluster;
        cluster = null;
        warm.Clear();
        if (open is not null)
            await open.DisposeAsync();
    }

    /// <summary>What the cluster has spoilt is no result: the cell is tried again, and in the end left to do.</summary>
    private async Task Settle(PlannedCell cell, int worker, CancellationToken interrupt)
    {
        for (var attempt = 1; !interrupt.IsCancellationRequested; attempt++)
        {
            try
            {
                await Attempt(cell, worker, attempt, interrupt);
                return;
            }
            catch (Exception thrown)
                when (thrown is RunLostException || choice.IsShared && thrown is not (BadInputException or IOException))
            {
                if (interrupt.IsCancellationRequested)
                    return;
                if (attempt == Attempts || cluster?.Trouble is not null)
                    throw new RunLostException(cluster?.Trouble ?? RunLostException.Explain(thrown));
                choice.Warn?.Invoke($"a cell of {cell.Cell.Protocol} is tried again: {RunLostException.Explain(thrown)}");

                // Until a shared cluster has noticed a death, the cell could go to the same silo. One's own is simply started anew.
                await (choice.IsShared ? Task.Delay(TimeSpan.FromSeconds(attempt), interrupt) : CloseCluster());
            }
        }
    }

    private async Task Attempt(PlannedCell cell, int worker, int attempt, CancellationToken interrupt)
    {
        var engine = cell.Cell.Engine;
        var before = choice.IsShared ? await Retry.Until(cluster!.Grains.Silos).WaitAsync(interrupt) : [];
        var silo = before.Length > 0 ? before[worker % before.Length] : null;
        var (report, load) =
            engine != Engine.Run
                ? (silo is null ? Saved(cell, cell.Cell.Compute(cell.Protocol, interrupt)) : await There(cell, silo, interrupt), null)
            : cell.Protocol is RealClass ? await OnOwnSilos(cell, interrupt)
            : await OnCluster(cell, worker, interrupt);

        // A violation ends a run or a simulation, and stands whatever happens next. A check would have gone on to the other properties.
        var isFinal = report?.Verdict == Verdict.Violated && engine != Engine.Check;
        if (!isFinal && interrupt.IsCancellationRequested)
            return;
        if (!isFinal && engine == Engine.Run && silo is not null)
            await RequireSameSilos(before);
        folder.Record(cell, report!, silo?.Name, attempt, choice.IsShared ? null : load);
    }

    private async Task RequireSameSilos(SiloInfo[] before)
    {
        if (cluster!.Trouble is not null || before.Except(await cluster.Grains.Silos()).Any())
            throw new RunLostException(cluster.Trouble ?? "a silo was lost during the run");
    }

    private Report Saved(PlannedCell cell, Report report) => report.Trace is { } trace ? Saved(cell, report, trace.Save) : report;

    private Report Saved(PlannedCell cell, Report report, Action<Stream> writeTrace)
    {
        try
        {
            using var file = folder.CreateTrace(cell);
            writeTrace(file);
            return report;
        }
        catch (IOException thrown)
        {
            DropTrace(cell, thrown);
            return report.Noting($"the trace could not be written in full: {thrown.Message}");
        }
    }

    private void DropTrace(PlannedCell cell, IOException why)
    {
        TraceFailure = why;
        if (File.Exists(folder.TraceOf(cell)))
            File.Delete(folder.TraceOf(cell));
    }

    private LedgerEntry EntryOf(PlannedCell cell, Declaration declaration)
    {
        var place = columns.Where(cell.Cell.Labels.ContainsKey).Select(axis => $"{axis} {cell.Cell.Labels[axis]}");
        return SettingTable.EntryOf(cell.Cell.ToJob(), cell.Cell.Engine, declaration) with
        {
            Cell = string.Join(", ", place.Prepend(experiment.Name)),
        };
    }

    // A run reports a hang as inconclusive, once it has waited for its whole patience. So it does a mere lack of evidence, which is no fault here.
    private static bool HasGoneWrong(Report warmUp) =>
        (warmUp.Violation ?? warmUp.Error) is not null
        || warmUp.Verdict == Verdict.Inconclusive && warmUp.Stats.LongestPauseSeconds >= new RunOptions().Patience.TotalSeconds;

    /// <summary>What goes wrong in a warm-up is a result like any other, and takes the place of the run that was to follow.</summary>
    private static async Task<(Report? Report, MachineLoad? Load)> Measure(
        ExperimentCell cell,
        bool isCold,
        Func<ExperimentCell, Task<Report>> run
    )
    {
        if (isCold && cell.ForWarmUp() is { } warmUp && await run(warmUp) is var early && HasGoneWrong(early))
            return (early.Noting("this was found in the warm-up, without any injected fault"), null);
        return await ThisMachine.Watch(() => run(cell));
    }

    private async Task<(Report? Report, MachineLoad? Load)> OnOwnSilos(PlannedCell cell, CancellationToken interrupt)
    {
        var job = cell.Cell.AsRealJob(cell.Protocol, Services)!;
        await job.RequireServices(interrupt);

        // Idle silos would take their share of the machine.
        if (!choice.IsShared)
            await CloseCluster();
        await using var own = await choice.For(job).Open([cell.Protocol], interrupt);
        return await Measure(cell.Cell, isCold: true, async settings =>
        {
            var run = new RealRun(own.Grains, settings.AsRealJob(cell.Protocol, Services)!, folder.TraceName(cell)) { Cluster = own };
            var report = await run.Run(interrupt);
            if (run.WasSpoilt)
                throw new RunLostException(report.Reason!);
            if (!ExperimentCell.KeepsTrace(report))
                return report;
            report = Saved(cell, report, file => file.Write(run.History.Lines));
            Viewers.Write(folder, cell, run.History.Judged);
            return report;
        });
    }

    private async Task<Report?> There(PlannedCell cell, SiloInfo silo, CancellationToken interrupt)
    {
        var grain = cluster!.Grains.GetGrain<ICellGrain>(HomePlacement.Key(silo.Id, $"{Guid.NewGuid():N}"));
        using var reporter = new LedgerReporter(cluster.Grains, EntryOf(cell, cell.Cell.Instantiate(cell.Protocol)), cluster.Archive);
        var entryOutcome = new EntryOutcome(null, "the cell was cut short: its experiment was interrupted, or its silo was lost")
        {
            IsCutShort = true,
        };
        reporter.Begin(silo.Id);
        try
        {
            await grain.Start(JsonSerializer.Serialize(cell.Cell));
            for (; !interrupt.IsCancellationRequested; await Task.Delay(PollPeriod, CancellationToken.None))
            {
                if (await grain.Poll() is not { } outcome)
                    continue;
                var packed = outcome.Trace is { } trace ? PackedTrace.Of(stream => stream.Write(trace)) : null;
                entryOutcome = new(outcome.Report, outcome.BadInput ?? outcome.Report?.Error?.Message, Trace: packed);
                if (outcome.BadInput is { } message)
                    throw new ProtocolException(message);
                return outcome.Trace is null ? outcome.Report : Saved(cell, outcome.Report!, file => file.Write(outcome.Trace));
            }

            return null;
        }
        finally
        {
            await Retry.Quietly([grain.Free(), reporter.End(entryOutcome)], TimeSpan.FromSeconds(2));
        }
    }

    private async Task<(Report? Report, MachineLoad? Load)> OnCluster(PlannedCell cell, int worker, CancellationToken interrupt)
    {
        var declaration = cell.Cell.Instantiate(cell.Protocol);
        if (Rehearsal.Run(declaration) is { } failed)
            return (Saved(cell, failed), null);
        var wanted = cell.Cell.ClusterWithin(choice);
        if (cluster is not null && cluster.Choice != wanted)
            await CloseCluster();
        cluster ??= await wanted.Open(protocols, interrupt);
        var measured = await Measure(cell.Cell, isCold: warm.TryAdd(cell.Cell.Labels, true), async settings =>
        {
            Report report;
            ClusterRun run;
            await using (var file = folder.CreateTrace(cell))
            {
                run = new(cluster.Grains, declaration, cluster.Suit(settings.ToRunOptions()!))
                {
                    Cluster = cluster,
                    Trace = () => file,
                    FirstSilo = worker,
                    Entry = EntryOf(cell, declaration),
                };
                report = await run.Run(interrupt);
            }

            if (!ExperimentCell.KeepsTrace(report) || run.WasSpoilt)
                File.Delete(folder.TraceOf(cell));
            else if (run.TraceFailure is { } unwritten)
                DropTrace(cell, unwritten);
            return run.WasSpoilt ? throw new RunLostException(report.Reason!) : report;
        });

        // The next cell must not inherit this one's damage.
        if (cell.Cell.ToRunOptions()!.Injections.Any(injection => injection.ChangesSilos))
            await CloseCluster();
        return measured;
    }
}

using System.Collections.Concurrent;

namespace Doorway.Grains;

/// <summary>A run as its client sees it: start it, follow it to its report, and free it. It always ends.</summary>
internal sealed class ClusterRun(IGrainFactory grains, Instance instance, RunOptions options)
{
    private const int CuesPerCall = 2000;
    private const int AtOnce = 64;

    private readonly ConcurrentQueue<Injection> asked = [];
    private readonly Watchdog watchdog = new(instance.Protocol);
    private RunLayout[] runs = [];
    private Progress?[] latest = [];
    private Injector? injector;
    private TraceWriter? writer;
    private long stepsRead;
    private long lastLook;
    private bool isStuck;

    /// <summary>Opens where the whole trace goes, once the run is accepted. It is written here, so no silo touches a file.</summary>
    public Func<Stream>? Trace { get; init; }

    /// <summary>Gets the sums over all instances, and the steps of the first.</summary>
    public Action<Progress>? OnProgress { get; init; }

    public IClusterControl? Cluster { get; init; }

    /// <summary>How the run begins, if that is not for the seed to say.</summary>
    public Start? Start { get; init; }

    /// <summary>The steps of a scripted run.</summary>
    public IEnumerable<Choice> Script { get; init; } = [];

    /// <summary>Which silo, counted from the first, gets the monitor and process 0.</summary>
    public int FirstSilo { get; init; }

    /// <summary>The first instance, once it is laid out.</summary>
    public RunLayout? Layout => runs.FirstOrDefault();

    public IReadOnlyList<Incident> Injected => injector?.Incidents ?? [];

    /// <summary>Injects a fault at the next poll, whatever time it names.</summary>
    public void Inject(Injection injection) => asked.Enqueue(injection);

    /// <summary><paramref name="interrupt"/> ends the run early, with the report so far. That may be of an error in the protocol.</summary>
    public async Task<Report> Run(CancellationToken interrupt = default)
    {
        string? doubt;
        var purity = new Purity(instance);
        try
        {
            await Launch();
            doubt = await Follow(interrupt);
        }
        catch (Exception thrown) when (thrown is not BadInputException && !(thrown is IOException && writer is not null))
        {
            doubt = Cluster?.Trouble
                ?? (thrown is RunLostException ? thrown.Message : $"the cluster failed: {thrown.Message.ReplaceLineEndings(" ")}");

            // Without its run grain, nothing else would free what is left on the other silos.
            if (Cluster?.Trouble is null)
                await Retry.Quietly(runs.Select(run => run.Free()), options.Patience);
        }
        finally
        {
            await Retry.Quietly(
                [ForEach(run => run.Run.Free())],
                Cluster?.Trouble is null && !isStuck ? Retry.Patience : TimeSpan.FromSeconds(1)
            );
        }

        // This sees the silos that share the program. A rehearsal has watched the code on its own.
        purity.RequireStaticsUnchanged();
        var report = RunSummary.Of(instance, options, latest, Injected, doubt);
        writer?.End(report.Verdict, report.Reason);
        return report;
    }

    private Task ForEach(Func<RunLayout, Task> call) =>
        Parallel.ForEachAsync(runs, new ParallelOptions { MaxDegreeOfParallelism = AtOnce }, async (run, _) => await call(run));

    private async Task Launch()
    {
        var silos = await Retry.Until(() => grains.SilosFor(instance.Protocol), () => Cluster?.Trouble is not null);
        silos = [.. silos.Select((_, k) => silos[(k + FirstSilo) % silos.Length])];
        foreach (var injection in options.Injections)
            injection.Validate(silos.Count(silo => silo.HoldsProtocols), instance.Processes, options.Duration);
        var followed = options with { Follow = options.Follow || Trace is not null };
        runs =
        [
            .. Enumerable
                .Range(0, options.Instances)
                .Select(number => new RunLayout(grains, RunPlan.Of(instance, followed, silos, number, Start), instance)),
        ];
        (latest, injector) = (new Progress?[runs.Length], new(runs, Cluster, asked));
        if (Trace is not null)
            writer = new(Trace(), TraceHeader.Of(instance, "run", runs[0].Plan.Start) with { Seed = options.Seed });
        await ForEach(run => run.Run.Prepare(run.Plan));
        injector.Advance(TimeSpan.Zero);
        await Task.WhenAll(runs.Select(run => run.Run.Start()));
    }

    /// <summary>Returns why the run cannot be trusted, if it cannot.</summary>
    private async Task<string?> Follow(CancellationToken interrupt)
    {
        using var script = Script.Select(Cue.Of).Chunk(CuesPerCall).GetEnumerator();
        while (true)
        {
            if (options.IsScripted)
                await runs[0].Run.Direct(!interrupt.IsCancellationRequested && script.MoveNext() ? script.Current : []);
            var mustEnd = interrupt.IsCancellationRequested && !options.IsScripted;
            var polls = Task.WhenAll(Enumerable.Range(0, runs.Length).Where(k => latest[k]?.Report is null).Select(k => Poll(k, mustEnd)));
            for (Look(); await Task.WhenAny(polls, Task.Delay(Watchdog.Period, CancellationToken.None)) != polls; Look())
                if (Cluster?.Trouble is { } trouble)
                    return trouble;
            await polls;
            var now = RunSummary.Sum(latest!);
            writer?.Write(TraceStep.AllOf(instance, stepsRead + 1, now.Steps));
            stepsRead += now.Stamps.Length;
            OnProgress?.Invoke(now);
            if (now.BadInput is { } message)
                throw new ProtocolException(message);
            if (latest.Any(each => each!.Report is { Verdict: Verdict.Violated } or { Error: not null }))
                return null;
            if (Cluster?.Trouble is not null || latest.All(each => each!.Report is not null))
                return Cluster?.Trouble;
            injector!.Advance(now.Elapsed);
            await Task.Delay(options.Period, CancellationToken.None);
        }
    }

    // Code without guards may hold a silo's thread for ever.
    private void Look()
    {
        if (Environment.TickCount64 - lastLook < Watchdog.Period.TotalMilliseconds)
            return;
        lastLook = Environment.TickCount64;
        isStuck = true;
        watchdog.Look();
        isStuck = false;
    }

    private async Task Poll(int k, bool interrupt) =>
        latest[k] = await Retry.Until(async () =>
        {
            if (interrupt)
                await runs[k].Monitor.Interrupt();
            return await runs[k].Run.Poll(k == 0 ? stepsRead : 0);
        });
}

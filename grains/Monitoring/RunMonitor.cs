using System.Runtime.InteropServices;
using Microsoft.Extensions.Logging;

namespace Doorway.Grains;

/// <summary>Judges a run's merged steps as they come in, and decides how it ends.</summary>
internal sealed class RunMonitor
{
    /// <summary>With this many events waiting for a follower, judging pauses, and the processes soon do too.</summary>
    private const int MostUnread = 200_000;

    /// <summary>The events that all instances of a run may keep, in case they lead to a failure.</summary>
    private const int MostKept = 100_000;

    /// <summary>The slices of time that all instances of a run may keep, and those that each may in any case.</summary>
    private static readonly (int All, int Each) MostSlices = (100_000, 16);

    private const int MillisecondsBetweenFrames = 100;
    private const int MillisecondsBetweenEvidence = 500;

    private readonly RunLayout layout;
    private readonly RunPlan plan;
    private readonly Declaration declaration;
    private readonly RunTelemetry telemetry;
    private readonly BlockedSurvivors survivors;
    private readonly WrappedCounters? counters;
    private readonly ClusterBlame blame;
    private readonly Func<KeptFailure, Task>? safeguard;
    private readonly RecentSteps recent;
    private readonly CourseRecorder recorder;
    private readonly StepTimes times;
    private readonly List<Witness> witnesses = [];
    private readonly List<Event> unread = [];
    private readonly List<long> unreadStamps = [];
    private readonly long[] disturbed;
    private List<Event>? history;
    private LiveView? view;
    private long lastFrame;
    private long lastEvidence;
    private int incidentsTold;
    private long read;
    private long lastOperation;
    private Course? course;
    private Report? report;
    private EvidenceMessage? finalEvidence;
    private string? badInput;
    private bool isClustersFault;

    /// <summary><paramref name="safeguard"/> puts a violation or an error where it outlives this monitor.</summary>
    public RunMonitor(RunLayout layout, ILogger log, Func<KeptFailure, Task>? safeguard = null)
    {
        this.safeguard = safeguard;
        this.layout = layout;
        plan = layout.Plan;
        declaration = layout.Declaration;
        var processes = plan.Start.SpawnAll(declaration);
        Judge = new(declaration, plan.Start, processes, measureOvertaking: true);
        Deadline = new(plan.Options.Duration, plan.Options.Patience + 4 * plan.Options.Period, declaration.Stall, TimeProvider.System, () =>
            plan.Options.Instances > 1 || Judge.HasEnoughEvidence
        );
        Deadline.AwaitsFaults = plan.HasTimedFaults();
        telemetry = new(plan.Id, declaration.Definition, declaration.Processes, declaration.Properties, log);
        var slices = Math.Clamp(MostSlices.All / plan.Options.Instances, MostSlices.Each, CourseRecorder.UsualSlices);
        recorder = new(declaration.Processes, telemetry.Waits, slices);
        times = new(recorder, hasTrueStamps: plan.Options.Injections.All(injection => injection.Skew is null));
        CrashLog = new(layout, Judge);
        disturbed = new long[declaration.Processes];
        ShadowProcesses = layout.LogsAhead ? new(layout, Judge) : null;
        LastBlocks = declaration.Definition.HasBlocks ? new(layout) : null;
        Mirror = declaration.Surroundings is null ? null : new(plan, declaration, Judge, processes);
        survivors = new(declaration, Judge);
        counters = plan.Options.Restart && declaration.Surroundings is null ? new(declaration) : null;
        blame = new(plan);
        Merger = new(declaration.Processes, telemetry.Lagged, batch =>
        {
            ShadowProcesses?.Follow(batch);
            LastBlocks?.Follow(batch);
        });
        recent = new(declaration.Processes);
        history = plan.Options.KeepsCounterexample ? [] : null;
        var mayBeShown = plan.Options.IsWatched || plan.Options.KeepsCounterexample;
        view = mayBeShown && (plan.Number == 0 || plan.Options.Instances <= LiveView.MostInstances) ? new(layout, Judge, processes) : null;
        TellWitnesses();
    }

    public Judge Judge { get; }

    public Deadline Deadline { get; }

    public StreamMerger Merger { get; }

    public CrashLog CrashLog { get; }

    /// <summary>Null unless steps are logged ahead.</summary>
    public ShadowProcesses? ShadowProcesses { get; }

    /// <summary>Null unless the protocol has atomic blocks.</summary>
    public LastBlocks? LastBlocks { get; }

    /// <summary>Null unless the protocol has surroundings.</summary>
    public StepMirror? Mirror { get; }

    /// <summary>The stamp from which ticks are counted.</summary>
    public long Epoch { get; private set; }

    /// <summary>What each process is to add to its pause before a step.</summary>
    public TimeSpan Slowdown { get; set; }

    /// <summary>The silos that the cluster takes to be up.</summary>
    public Func<SiloInfo[]>? LivingSilos { get; set; }

    public bool IsOver => report is not null || badInput is not null;

    /// <summary>Ends once the verdict, if there is one yet, has been logged.</summary>
    public Task Announced { get; private set; } = Task.CompletedTask;

    /// <summary>The time of the run up to which every step has been judged.</summary>
    private double JudgedUpTo => times.Peek(HasFailed || unread.Count >= MostUnread ? Merger.Stamp : Merger.LowestWatermark);

    private bool HasFailed => report is { Violation: not null } or { Error: not null };

    /// <summary>Returns the <see cref="Epoch"/>, which is <paramref name="now"/> unless it has been called before.</summary>
    public long Begin(long now)
    {
        Epoch = Epoch == 0 && Mirror is not null ? now : Epoch;
        Mirror?.Start(Epoch);
        return Epoch;
    }

    public BatchReceipt Submit(StepBatch batch)
    {
        if (!IsOver && Merger.Add(batch))
        {
            telemetry.Received(batch);
            times.Received(batch, Merger.LatestStamp, Deadline.Elapsed, Deadline.IsStopping);
            disturbed[batch.Process] = Math.Max(disturbed[batch.Process], batch.Disturbed);
            Advance();
        }

        if (Deadline.IsStopping)
            Mirror?.StoppedAt ??= Merger.LatestStamp;
        return new(
            Deadline.IsStopping || Merger.IsOfTheDead(batch),
            Merger.StepsTaken(batch.Process),
            Merger.LatestStamp,
            Slowdown,
            Deadline.IsOvertime
        )
        {
            IsRefused = Merger.IsOfTheDead(batch),
        };
    }

    /// <summary>The follower says how many steps it has, so that a lost answer loses none.</summary>
    public InstanceProgress Poll(long stepsRead)
    {
        // A poll that was given up may arrive after a later one.
        var rest = CollectionsMarshal.AsSpan(unread);
        unreadStamps.RemoveRange(0, (int)Math.Max(0, stepsRead - read));
        for (; read < stepsRead; read++)
            Event.TakeStep(ref rest);
        unread.RemoveRange(0, unread.Count - rest.Length);
        if (!IsOver)
            Advance();
        return Progress();
    }

    public LiveState Look() => Picture(IsOver);

    public (Course Course, LiveState? Live) LookBack() =>
        (course ?? recorder.SoFar(JudgedUpTo), view is not null && plan.Number == 0 ? Picture(isOver: true) : null);

    public void Bookmark(double seconds) => view?.Bookmark(seconds);

    /// <summary>For a fault that sets clocks forth or back, and that the plan did not have.</summary>
    public void DistrustStamps() => times.HasTrueStamps = false;

    /// <summary>For a run that is freed before it has a verdict.</summary>
    public void Abandon() => telemetry.Ended(null, []);

    private LiveState Picture(bool isOver)
    {
        view ??= new(layout, Judge, processes: null);
        var state = view.State(Deadline.Elapsed.TotalSeconds, JudgedUpTo, isOver, LivingSilos?.Invoke() ?? plan.Silos, CrashLog.Incidents);
        return state with
        {
            DisturbedMessages = disturbed.Sum(),
            SlowdownMs = Slowdown.TotalMilliseconds,
            Culprits = (report?.Violation ?? report?.Error)?.Processes.ToArray(),
        };
    }

    private InstanceProgress Progress()
    {
        var tally = Judge.Tally;
        var now = Environment.TickCount64;
        var isFrameDue = report is null
            ? plan is { Number: 0, Options.IsWatched: true } && now - lastFrame >= MillisecondsBetweenFrames
            : view is not null && (plan.Number == 0 || HasFailed);
        lastFrame = isFrameDue ? now : lastFrame;
        var told = finalEvidence;
        if (told is null && now - lastEvidence >= MillisecondsBetweenEvidence)
        {
            told = EvidenceMessage.Of(tally.Evidence, null);
            lastEvidence = now;
        }

        var hasNewIncidents = incidentsTold < CrashLog.Incidents.Count;
        incidentsTold = CrashLog.Incidents.Count;
        return new(Deadline.Elapsed, tally.Operations, tally.Accesses, tally.OverlappingReads, [.. unread], report, badInput)
        {
            Stamps = [.. unreadStamps],
            Live = isFrameDue ? Look() : null,
            History = HasFailed ? history?.ToArray() : null,
            Waits = report is null ? null : telemetry.Waits.Export(),
            Lags = report is null ? null : telemetry.Lags.Export(),
            Course = course ?? (told is null ? null : recorder.SoFar(JudgedUpTo)),
            StepCount = tally.Steps,
            Evidence = told,
            Incidents = hasNewIncidents || told is not null ? [.. CrashLog.Incidents.Take(LiveState.MostIncidents)] : null,
            IsClustersFault = isClustersFault,
            WasInterrupted = report is not null && Deadline.WasInterrupted,
            Hint = report?.Violation is null ? null : counters?.Hint,
        };
    }

    private void Advance()
    {
        try
        {
            while (!Judge.IsOver && unread.Count < MostUnread && Merger.Take() is { IsEmpty: false } step)
            {
                TickUpTo(Merger.Stamp);
                if (ShadowProcesses is { HasSuspects: true })
                    foreach (var late in ShadowProcesses.Before(step.ToArray(), Merger.Stamp).TakeWhile(_ => !Judge.IsOver))
                        Observe(late, Merger.Stamp);
                if (!Judge.IsOver)
                    Observe(step, Merger.Stamp);
            }

            // Time passes while nobody takes a step, too.
            if (unread.Count < MostUnread && !Deadline.IsStopping && Merger.LowestWatermark != StepBatch.Closed)
                TickUpTo(Merger.LowestWatermark);
        }
        catch (BadInputException thrown)
        {
            badInput = thrown.Message;
        }

        telemetry.Judged(Judge.Tally, CrashLog.Incidents);
        view?.Bookmark(CrashLog.Incidents);
        if (survivors.HasBegun || Judge.Medium.HasFaulted && Judge.IsStill)
            Deadline.Excuse();
        Deadline.Observe(lastOperation, Merger.LatestStamp);
        blame.Observe(Merger, Deadline);

        // A script may have further steps of servers that wait, and says itself when it is over.
        var mayEndEarly = !plan.Options.IsScripted || Judge.Formal is not null;
        if (survivors.HasBegun && Judge.IsStill || mayEndEarly && Judge.HasSettled)
            Deadline.Stop();

        // Servers that poll never stand still, and may yet do something wrong, so they get the run's whole time.
        if (Judge.OnlyServersAreLeft)
            Deadline.StopIfDue();

        // An error that follows a violation, be it in the same step, does not take its place.
        if (badInput is not null && Judge.Findings.Exists(finding => finding.IsViolation))
            badInput = null;
        if (badInput is not null)
            Deadline.Stop();
        else if (Judge.IsOver)
            Conclude(null);
        else if (Merger.Failure is { } failure)
        {
            if (failure.IsBadInput)
                badInput = failure.Message;
            Conclude(failure.Message);
        }
        else if (Merger.IsDrained)
            Conclude(Deadline.IsStopping || Judge.AllHalted ? DoubtAtEnd() : "the processes stopped before their time");
        else if (Deadline.HasGivenUp(isCutOff: blame.HasCausedStall) && unread.Count == 0)
            Conclude($"process {Merger.Slowest} stopped reporting its steps");
    }

    private void TickUpTo(long stamp)
    {
        while (!Judge.IsOver && Mirror?.NextTickBefore(stamp) is { } tick)
            Observe([Event.OfPlatform(EventKind.Tick, process: 0, value: 0)], tick);
    }

    private void Observe(Span<Event> step, long stamp)
    {
        if (Mirror is not null && (step = Mirror.Of(step, stamp)).IsEmpty)
            return;

        var (progress, operations) = (Judge.Tally.Progress, Judge.Tally.Operations);
        if (!step[0].IsPlatforms)
            Judge.Observe(step);
        else if (!CrashLog.Judge(step, Math.Round(Deadline.Elapsed.TotalSeconds, 2)))
            return;
        if (Judge.Tally.Progress > progress)
            lastOperation = stamp;
        times.Follow(step, stamp, isProgress: Judge.Tally.Progress > progress, Judge.Tally.Operations - operations);
        recent.Add(step);
        if (survivors.HasBegun)
            survivors.Observe(step);
        counters?.Observe(step);
        TellWitnesses();
        telemetry.Spans?.Observe(step, stamp, layout.Declaration);
        view?.Follow(step, times.Peek(stamp), isProgress: Judge.Tally.Progress > progress, telemetry.LatestLag);
        history?.AddRange(step);
        if (history?.Count > MostKept / plan.Options.Instances)
            history = null;
        if (!plan.Options.Follow)
            return;
        unread.AddRange(step);
        unreadStamps.Add(stamp);
    }

    private Violation Tell(Finding finding) => TraceExcerpt.Tell(declaration, plan.Start, finding, recent.Read(declaration));

    private void TellWitnesses()
    {
        while (witnesses.Count < Judge.Witnesses.Count)
            witnesses.Add(Witness.Of(Tell(Judge.Witnesses[witnesses.Count].Finding)));
    }

    /// <summary>For a run that has come to its end with all its steps: the stall, unless the processes were right to stand still.</summary>
    private string? DoubtAtEnd()
    {
        if (survivors.HasBegun && (Deadline.Stall is not null || Judge.IsStill))
        {
            CrashLog.Incidents.AddRange(survivors.Incidents(Math.Round(Deadline.Elapsed.TotalSeconds, 2)));
            return null;
        }

        if (Deadline.Stall is not null && Judge.MayStall && !Judge.OnlyServersAreLeft && !blame.HasCausedStall)
        {
            Judge.Tally.StallsAfterFaults++;
            return null;
        }

        return Deadline.Stall is not { } stall || Judge.OnlyServersAreLeft ? null
            : Judge.Deadlock is { } deadlock ? $"{stall} ({deadlock})"
            : stall;
    }

    private void Conclude(string? doubt)
    {
        Deadline.Stop();
        if (Judge.Close() is { } own)
            doubt = doubt is null ? own : $"{own}; {doubt}";
        if (!plan.Options.Durable && CrashLog.Incidents.Exists(incident => incident.Register is not null))
            doubt += "; with --durable, registers outlive their silos";
        if (Mirror is { HasOverstayed: true })
            doubt += $"; a tick is {Durations.Format(plan.Options.Tick)} here, and --tick can make it longer";
        var sample = SampleVerdicts.Conclude(
            declaration,
            "run",
            Judge.Tally,
            Judge.Findings,
            doubt,
            Deadline.Elapsed.TotalSeconds,
            Tell,
            witnesses
        );
        finalEvidence = EvidenceMessage.Of(Judge.Tally.Evidence, Judge.Findings.FirstOrDefault()?.Message ?? doubt);
        telemetry.Judged(Judge.Tally, CrashLog.Incidents);
        isClustersFault = doubt is not null && Judge.Findings.Count == 0 && blame.IsAtFault(Merger, CrashLog);
        course = FinishCourse();
        report = sample.NotingInterrupt(Deadline.WasInterrupted) with
        {
            Seed = plan.Options.Seed,
            Stats = sample.Stats with
            {
                CrossSiloAccesses = Judge.Tally.Crossings,
                LongestPauseSeconds = Math.Round(recorder.LongestPause, 3),
                DisturbedMessages = disturbed.Sum() is > 0 and var count ? count : null,
                WaitingMs = telemetry.Waits.Percentiles,
                MonitorLagMs = telemetry.Lags.Percentiles,
            },
            Incidents = CrashLog.Incidents,
        };
        Announced = Announce(report);
    }

    // A process that has turned back from its doorway has ended no wait, and is in none.
    private Course FinishCourse()
    {
        foreach (var (process, _) in Judge.Sections.Index().Where(each => each.Item == Section.Noncritical))
            recorder.DropWait(process);
        return recorder.Finish(Deadline.Elapsed.TotalSeconds);
    }

    // The copies come first, so that no silo logs a violation which its death could still keep from the report.
    private async Task Announce(Report final)
    {
        if (HasFailed && safeguard is not null)
            await safeguard(new(plan, read, Progress()));
        telemetry.Ended(final, Judge.Findings.FindAll(finding => finding.IsViolation));
    }
}

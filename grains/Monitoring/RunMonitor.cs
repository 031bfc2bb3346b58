namespace Doorway.Grains;

/// <summary>Judges a run's merged steps as they come in, and decides how it ends.</summary>
internal sealed class RunMonitor
{
    /// <summary>With this many events waiting for a follower, judging pauses, and the processes soon do too.</summary>
    private const int MostUnread = 200_000;

    private readonly RunPlan plan;
    private readonly Instance instance;
    private readonly StreamMerger merger;
    private readonly RunTelemetry telemetry;
    private readonly RecentSteps recent = new();
    private readonly List<Event> unread = [];
    private Report? report;
    private string? badInput;

    public RunMonitor(RunPlan plan, Instance instance)
    {
        (this.plan, this.instance) = (plan, instance);
        Judge = new(instance, plan.Start, plan.Start.SpawnAll(instance), measureOvertaking: true);
        Deadline = new(plan.Options.Duration);
        telemetry = new(instance.Protocol.Name);
        telemetry.Watching(instance.Properties);
        merger = new(instance.Processes, telemetry.Lagged);
    }

    public Judge Judge { get; }

    public Deadline Deadline { get; }

    private bool IsOver => report is not null || badInput is not null;

    public Receipt Submit(Batch batch)
    {
        if (!IsOver)
        {
            merger.Add(batch);
            telemetry.Received(batch);
            Advance();
        }

        return new(Deadline.IsStopping, merger.StepsTaken(batch.Process), merger.LatestStamp);
    }

    public Progress Poll()
    {
        if (!IsOver) Advance();
        var tally = Judge.Tally;
        var progress = new Progress(Deadline.Elapsed, tally.Operations, tally.Accesses, tally.OverlappingReads, [.. unread], report, badInput);
        unread.Clear();
        return progress;
    }

    private void Advance()
    {
        try
        {
            while (!Judge.IsOver && unread.Count < MostUnread && merger.Take() is { IsEmpty: false } step)
            {
                Judge.Observe(step);
                recent.Add(step);
                if (plan.Options.Follow) unread.AddRange(step);
            }
        }
        catch (BadInputException thrown)
        {
            badInput = thrown.Message;
        }

        telemetry.Judged(Judge.Tally);
        Deadline.Observe(Judge.Tally.Operations);
        if (badInput is not null) Deadline.Stop();
        else if (Judge.IsOver) Conclude(null);
        else if (merger.Failure is { } failure)
        {
            if (failure.IsBadInput) badInput = failure.Message;
            Conclude(failure.Message);
        }
        else if (merger.IsDrained) Conclude(Deadline.Stall ?? (Deadline.IsStopping || Judge.AllHalted ? null : "the processes stopped before their time"));
        else if (Deadline.HasGivenUp && unread.Count == 0) Conclude($"process {merger.Slowest} stopped reporting its steps");
    }

    private void Conclude(string? doubt)
    {
        Deadline.Stop();
        if (doubt is not null && doubt == Deadline.Stall && Judge.Deadlock is { } deadlock) doubt += $" ({deadlock})";
        doubt = Judge.Close() is { } own ? Judge.Breach is null ? doubt ?? own : $"platform fault: {own}" : doubt;
        var sample = Sample.Conclude(instance, "run", Judge.Tally, Judge.Findings, doubt, Deadline.Elapsed.TotalSeconds);
        var violations = Judge.Findings.FindAll(finding => !finding.IsLimit);
        foreach (var finding in violations) telemetry.Violated(finding, plan.Id);
        report = sample.Noting(Deadline.WasInterrupted ? "interrupted: this is the report so far" : null) with
        {
            Seed = plan.Options.Seed,
            Stats = sample.Stats with { CrossSiloAccesses = Judge.Tally.Crossings, WaitingMs = telemetry.Waits, MonitorLagMs = telemetry.Lags },
            Violation = violations.Count > 0 ? Violation.Tell(instance, plan.Start, violations[0], recent.Read(instance)) : null,
        };
    }
}

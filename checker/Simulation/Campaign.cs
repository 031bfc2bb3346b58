namespace Doorway.Checker;

/// <summary>
/// Hands out numbered schedules to threads. The lowest number that fails is the result, so the threads' timing does not matter.
/// </summary>
internal sealed class Campaign(Instance instance, SimulationOptions options, Func<bool> isTimeUp)
{
    private readonly Lock gate = new();
    private long next;
    private long finished;
    private long firstFailed = long.MaxValue;
    private long firstDoubted = long.MaxValue;

    public Tally Tally { get; } = new(instance.Processes);

    public void Work()
    {
        for (Schedule? last = null; Exchange(last) is { } number; )
        {
            last = new(instance, options, number);
            last.Run();
        }
    }

    public Report Conclude(double seconds)
    {
        // Nothing was recorded while the threads ran, so the schedule that matters is run again.
        var number =
            firstFailed != long.MaxValue ? firstFailed
            : firstDoubted != long.MaxValue ? firstDoubted
            : 0;
        var shown = new Schedule(instance, options, number) { Record = [] };
        shown.Run();
        if (shown.Error is not null)
            throw shown.Error;
        if (number == firstFailed && shown.Findings.Count == 0)
            throw Rehearsal.NotRepeatable(default, 0);
        var report = Sample.Conclude(instance, "simulate", Tally, shown.Findings, shown.Doubt, seconds);
        var violation = shown.Findings.Find(finding => !finding.IsLimit);
        return report with
        {
            Seed = options.Seed,
            Stats = report.Stats with { Schedules = finished },
            Violation = violation is null ? null : Story.Tell(instance, shown.Start, violation, shown.Record),
            Trace = new(
                TraceHeader.Of(instance, "simulate", shown.Start) with
                {
                    Seed = options.Seed,
                },
                shown.Record,
                report.Verdict,
                report.Reason
            ),
        };
    }

    private long? Exchange(Schedule? done)
    {
        lock (gate)
        {
            if (done is not null)
            {
                finished++;
                Tally.Add(done.Tally);
                if (done.Error is not null || done.Findings.Count > 0)
                    firstFailed = Math.Min(firstFailed, done.Number);
                else if (done.Doubt is not null)
                    firstDoubted = Math.Min(firstDoubted, done.Number);
            }

            return next > firstFailed || next >= options.Schedules || next > 0 && isTimeUp() ? null : next++;
        }
    }
}

namespace Doorway.Silo;

/// <summary>Follows a run's judged steps, in the tool, and sums them up some ten times a second.</summary>
internal sealed class LiveView(RunLayout layout)
{
    private const int MostRegisters = 192;
    private const int MostChanges = 2500;
    private const int MostPoints = 120;
    private const double FrameSeconds = 0.1;
    private const double PointSeconds = 0.5;

    private readonly Instance instance = layout.Instance;
    private readonly Judge judge = new(
        layout.Instance,
        layout.Plan.Start,
        layout.Plan.Start.SpawnAll(layout.Instance),
        measureOvertaking: true
    );
    private readonly Slot[] slots = [.. layout.Instance.Slots.Where(slot => !slot.Family.IsScaffolding)];
    private readonly string[] homes = [.. Enumerable.Range(0, layout.Instance.Processes).Select(p => layout.HomeOfProcess(p).Name)];
    private readonly int[] rounds = new int[layout.Instance.Slots.Count];
    private readonly long[] began = new long[layout.Instance.Processes];
    private readonly Queue<LiveChange> timeline = [];
    private readonly Queue<LivePoint> series = [];
    private (double Time, long Operations, long Overtakes) lastPoint;
    private double lastFrame = double.MinValue;
    private double waited;
    private long origin;

    /// <summary>Returns the state if it is time for another frame.</summary>
    public LiveState? Observe(Progress progress, IReadOnlyList<Incident> injected)
    {
        // A copy, because judging marks the events, and the monitor may be in this process.
        Span<Event> events = [.. progress.Steps];
        foreach (var stamp in progress.Stamps)
            Follow(Event.TakeStep(ref events), stamp);
        var now = progress.Elapsed.TotalSeconds;
        if (now - lastPoint.Time >= PointSeconds)
            AddPoint(now, progress.Lag);
        if (now - lastFrame < FrameSeconds && progress.Report is null)
            return null;
        lastFrame = now;
        foreach (var (p, home) in (progress.Whereabouts?.Homes ?? []).Index())
            homes[p] = home?.Name ?? homes[p];
        return new(
            now,
            progress.Operations,
            progress.OverlappingReads,
            [.. layout.Plan.Silos.Select(silo => silo.Name).Union(homes)],
            [.. judge.Sections.Select((section, p) => new LiveProcess(homes[p], NameOf(section, p), judge.Tally.OperationsByProcess[p]))],
            [.. slots.Take(MostRegisters).Select(Register)],
            Math.Max(0, slots.Length - MostRegisters),
            [.. timeline],
            [.. series],
            [.. injected.Concat(progress.Incidents).OrderBy(each => each.Seconds)]
        );
    }

    private string NameOf(Section section, int process) => judge.Damage.Crashed.Contains(process) ? "crashed" : section.Name();

    // Of a series, the latest round that was written.
    private LiveRegister Register(Slot slot)
    {
        var (round, silo) = (rounds[slot.Id], layout.HomeOfRegister(slot.Id).Name);
        if (judge.Memory.IsReleased(slot.Id, round))
            return new(silo, slot.Name(round), "released", []);
        var cell = judge.Memory[slot.Id, round];
        return new(silo, slot.Name(round), slot.Format(cell.Stored), cell.Writers.ToArray());
    }

    private void Follow(Span<Event> step, long stamp)
    {
        if (judge.IsOver)
            return;
        if (origin == 0)
            origin = stamp;
        var (p, section) = (step[0].Process, judge.Sections[step[0].Process]);
        judge.Observe(step);
        foreach (ref readonly var e in step)
        {
            if (e.OnRegister && e.Kind != EventKind.Read)
                rounds[e.Id] = e.Round;
            if (e.BeginsOperation)
                began[p] = stamp;
            if (e.CompletesOperation && began[p] > 0)
                waited += (stamp - began[p]) / 1e6;
            if (section == (section = section.After(e)))
                continue;
            timeline.Enqueue(
                new(
                    Math.Round((stamp - origin) / 1e9, 5),
                    p,
                    NameOf(section, p),
                    e.Kind == EventKind.Call ? instance.Operations[e.Id].Name : null
                )
            );
            if (timeline.Count > MostChanges)
                timeline.Dequeue();
        }
    }

    private void AddPoint(double now, TimeSpan lag)
    {
        var (span, operations) = (now - lastPoint.Time, judge.Tally.Operations - lastPoint.Operations);
        series.Enqueue(
            new(
                now,
                operations / span,
                operations > 0 ? waited / operations : null,
                (judge.Overtakes - lastPoint.Overtakes) / span,
                lag.TotalMilliseconds
            )
        );
        if (series.Count > MostPoints)
            series.Dequeue();
        (lastPoint, waited) = ((now, judge.Tally.Operations, judge.Overtakes ?? 0), 0);
    }
}

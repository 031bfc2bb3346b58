namespace Doorway.Grains;

/// <summary>Follows the steps that a monitor has judged, from the moment that somebody first looks, and sums them up.</summary>
internal sealed class LiveView(RunLayout layout, Judge judge, Deadline clock)
{
    private const int MostRegisters = 192;
    private const int MostChanges = 2500;
    private const int MostPoints = 120;
    private const double PointSeconds = 0.5;

    private readonly Declaration declaration = layout.Declaration;
    private readonly Section[] sections = [.. judge.Sections];
    private readonly DeclaredRegister[] declared = [.. layout.Declaration.Registers.Where(register => !register.Family.IsScaffolding)];
    private readonly int[] rounds = new int[layout.Declaration.Registers.Length];
    private readonly long[] began = new long[layout.Declaration.Processes];
    private readonly bool[] isShared = Array.ConvertAll(layout.Declaration.Sharing.Modes, mode => mode == LockMode.Shared);
    private readonly Queue<LiveChange> timeline = [];
    private readonly Queue<LivePoint> series = [];
    private (double Time, long Operations, long Overtakes) lastPoint = (
        clock.Elapsed.TotalSeconds,
        judge.Tally.Operations,
        judge.Overtakes ?? 0
    );
    private double waited;
    private long origin;

    public LiveState State(TimeSpan lag, IEnumerable<Incident> incidents)
    {
        var now = clock.Elapsed.TotalSeconds;
        if (now - lastPoint.Time >= PointSeconds)
            AddPoint(now, lag);
        var homes = sections.Select((_, p) => layout.HomeOfProcess(p).Name).ToList();
        var planned = Array.ConvertAll(layout.Plan.Silos, silo => silo.Name);
        return new(
            now,
            judge.Tally.Operations,
            judge.Tally.OverlappingReads,
            [.. planned, .. homes.Except(planned)],
            planned.Length,
            [.. judge.Sections.Select((section, p) => new LiveProcess(homes[p], NameOf(section, p), judge.Tally.OperationsByProcess[p]))],
            [.. declared.Take(MostRegisters).Select(Register)],
            Math.Max(0, declared.Length - MostRegisters),
            [.. timeline],
            [.. series],
            [.. incidents.TakeLast(LiveState.MostIncidents)]
        );
    }

    public void Follow(ReadOnlySpan<Event> step, long stamp)
    {
        if (origin == 0)
            origin = stamp - (long)clock.Elapsed.TotalNanoseconds;
        var p = step[0].Process;
        ref var section = ref sections[p];
        foreach (ref readonly var e in step)
        {
            if (e.OnRegister && e.Kind != EventKind.Read)
                rounds[e.Id] = e.Round;
            if (e.Kind == EventKind.Enter)
                isShared[p] = e.IsShared;
            if (e.BeginsOperation)
                began[p] = stamp;
            if (e.CompletesOperation && began[p] > 0)
                waited += (stamp - began[p]) / 1e6;
            if (section.After(e) == section)
                continue;
            section = section.After(e);
            timeline.Enqueue(
                new(
                    Math.Round((stamp - origin) / 1e9, 5),
                    p,
                    NameOf(section, p),
                    e.Kind == EventKind.Call ? declaration.OperationsById[e.Operation].Name : null
                )
            );
            if (timeline.Count > MostChanges)
                timeline.Dequeue();
        }
    }

    private string NameOf(Section section, int process) =>
        judge.CrashEffects.Crashed.Contains(process) ? "crashed" : section.NameIn(declaration.IsLock, isShared[process]);

    // Of a series, the latest round that was written.
    private LiveRegister Register(DeclaredRegister register)
    {
        var round = rounds[register.Id];
        var silo = layout.HomeOfRegister(register.Id).Name;
        if (judge.Memory.IsReleased(register.Id, round))
            return new(silo, register.Name(round), "released", []);
        var registerState = judge.Memory[register.Id, round];
        return new(
            silo,
            register.Name(round),
            register.Format(registerState.Stored),
            [.. registerState.Writers.ToArray(), .. judge.Medium.Delaying(register.Id, round)]
        );
    }

    private void AddPoint(double now, TimeSpan lag)
    {
        var span = now - lastPoint.Time;
        var operations = judge.Tally.Operations - lastPoint.Operations;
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
        lastPoint = (now, judge.Tally.Operations, judge.Overtakes ?? 0);
        waited = 0;
    }
}

namespace Doorway.Grains;

/// <summary>Follows the steps that a monitor has judged, and makes of them what a page shows. Times are seconds from the run's start.</summary>
internal sealed class LiveView
{
    /// <summary>Beyond so many instances, only the first and the guided one are followed from their start.</summary>
    public const int MostInstances = 100;

    private const int MostRegisters = 192;
    private const int LeastChanges = 200;

    private readonly RunLayout layout;
    private readonly Judge judge;
    private readonly Declaration declaration;
    private readonly Section[] sections;
    private readonly DeclaredRegister[] declared;
    private readonly int[] rounds;
    private readonly double?[] began;
    private readonly bool[] isShared;

    /// <summary>By process, its call or the label that it is at.</summary>
    private readonly string?[] doing;
    private readonly ChangeLog log;
    private readonly Trends trends;
    private long overtakes;
    private int incidentsMarked;

    /// <summary><paramref name="processes"/> are as they start. Without them, no label is known until it is next reached.</summary>
    public LiveView(RunLayout layout, Judge judge, IReadOnlyList<Automaton>? processes)
    {
        (this.layout, this.judge, declaration) = (layout, judge, layout.Declaration);
        sections = [.. judge.Sections];
        declared = [.. declaration.Registers.Where(register => !register.Family.IsScaffolding)];
        rounds = new int[declaration.Registers.Length];
        began = new double?[declaration.Processes];
        isShared = Array.ConvertAll(declaration.Sharing.Modes, mode => mode == LockMode.Shared);
        doing =
        [
            .. sections.Select((_, p) => ShowsLabels && processes?[p].LabelId is >= 0 and var label ? declaration.Labels[label] : null),
        ];
        var share = layout.Plan.Number == 0 ? 1 : layout.Plan.Options.Instances;
        log = new(sections.Select((_, p) => ChangeOf(p, time: 0)), Math.Max(LeastChanges, ChangeLog.UsualRecent / share));
        trends = new(hasOvertakes: judge.Overtakes is not null);
        overtakes = judge.Overtakes ?? 0;
    }

    private bool ShowsLabels => declaration.Formal is not null || !declaration.HasOperations;

    private string? Title =>
        layout.Plan is { Number: > 0, Options.IsScripted: true } ? "the guided instance"
        : layout.Plan.Options.Instances > 1 ? $"instance {layout.Plan.Number}"
        : null;

    public void Bookmark(double time) => log.Bookmark(time);

    /// <summary>Keeps the timeline around the incidents that are new in this list.</summary>
    public void Bookmark(List<Incident> incidents)
    {
        while (incidentsMarked < incidents.Count)
            log.Bookmark(incidents[incidentsMarked++].Seconds);
    }

    /// <summary>All steps up to the time <paramref name="judged"/> are known. <paramref name="living"/> are the cluster's silos.</summary>
    public LiveState State(double now, double judged, bool isOver, SiloInfo[] living, IEnumerable<Incident> incidents)
    {
        var homes = sections.Select((_, p) => layout.HomeOfProcess(p)).ToList();
        var silos = layout.Plan.Silos.Concat(homes).Concat(living).Distinct().ToList();

        // A silo may be replaced under its name while the run goes on, and the new one has none of the old one's registers.
        string TitleOf(SiloInfo silo) => silos.Find(other => other.Name == silo.Name) == silo ? silo.Name : $"{silo.Name}, started again";
        var recent = log.Recent(judged);
        return new(
            now,
            judge.Tally.Operations,
            judge.Tally.OverlappingReads,
            [.. silos.Select(TitleOf).Distinct()],
            layout.Plan.Silos.Length,
            [.. homes.Select(TitleOf).Select(Process)],
            [.. declared.Take(MostRegisters).Select(Register)],
            Math.Max(0, declared.Length - MostRegisters),
            recent.Changes,
            trends.UpTo(judged, isOver),
            [.. incidents.TakeLast(LiveState.MostIncidents)]
        )
        {
            Title = Title,
            Steps = judge.Tally.Steps,
            TimelineFrom = recent.From,
            TimelineTo = recent.To,
            Excerpts = isOver ? log.Excerpts(judged) : [],
            Down = [.. silos.Select(TitleOf).Except(living.Select(TitleOf))],
        };
    }

    public void Follow(ReadOnlySpan<Event> step, double time, bool isProgress, TimeSpan lag)
    {
        var p = step[0].Process;
        trends.Lagged(time, lag);
        if (isProgress && !declaration.HasOperations)
            trends.Count(time, waitedMs: null);
        foreach (ref readonly var e in step)
        {
            if (e.OnRegister && e.Kind != EventKind.Read)
                rounds[e.Id] = e.Round;
            if (e.Kind == EventKind.Enter)
                isShared[p] = e.IsShared;
            if (e.BeginsOperation)
                began[p] = time;
            if (e.CompletesOperation)
                Complete(p, time);
            var before = (sections[p], doing[p]);
            (sections[p], doing[p]) = (sections[p].After(e), DoingAfter(e, doing[p]));
            if ((sections[p], doing[p]) == before && e.Kind != EventKind.Crash)
                continue;
            var operation = e.Kind is EventKind.Call or EventKind.Return ? declaration.OperationsById[e.Operation] : null;
            log.Add(
                ChangeOf(p, time) with
                {
                    Op = e.Kind == EventKind.Call ? operation!.Name : null,
                    Result = e.Kind == EventKind.Return ? operation!.Result.Format(e.Returned) : null,
                }
            );
        }
    }

    private void Complete(int process, double time)
    {
        var total = judge.Overtakes ?? 0;
        trends.Count(time, 1000 * (time - began[process]), total - overtakes);
        overtakes = total;
    }

    // A module without labels has the names of its actions.
    private string? DoingAfter(in Event e, string? before) =>
        e.Kind switch
        {
            EventKind.Call => declaration.OperationsById[e.Operation].Call(e.Argument),
            EventKind.Mark when ShowsLabels => declaration.Labels[e.Label],
            EventKind.GhostSet when declaration.Ghosts[e.Ghost].Carries == Remark.Entered && declaration.Labels.IsEmpty =>
                declaration.Formal!.Phrase(e.Remark.Subject, null),
            EventKind.Return or EventKind.TimeOut or EventKind.Crash or EventKind.Fault or EventKind.Halt => null,
            _ => before,
        };

    private LiveChange ChangeOf(int process, double time) =>
        new(Math.Round(time, 5), process, NameOf(process), null) { Text = doing[process] };

    private string NameOf(int process) =>
        judge.CrashEffects.Crashed.Contains(process) ? LiveChange.Crashed
        : sections[process] == Section.Noncritical && !declaration.HasOperations ? LiveChange.Active
        : sections[process].NameIn(declaration.IsLock, isShared[process]);

    private LiveProcess Process(string home, int process) =>
        new(home, NameOf(process), judge.Tally.OperationsByProcess[process]) { Name = declaration.NameOf(process), Doing = doing[process] };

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
}

namespace Doorway.Languages.Tla;

/// <summary>The labels that make an algorithm a lock. A process is in a section while it is at one of its labels.</summary>
internal sealed class LockLabels
{
    private readonly ModuleReading reading;
    private readonly Plan plan;
    private readonly string[] critical;
    private readonly string[] noncritical;
    private readonly string[] doorway;

    /// <summary>By process, whether the step at its first label does nothing but go on.</summary>
    private readonly bool[] beginsIdle;

    public LockLabels(ModuleReading reading, Plan plan, Edition edition)
    {
        (this.reading, this.plan) = (reading, plan);
        var actors = plan.Specification.Actors;
        if (Enumerable.Range(0, actors.Count).FirstOrDefault(p => !plan.HasLabels(p), -1) is >= 0 and var unlabelled)
            throw new BadInputException(
                $"--critical needs each process to have several labels, to begin at one and to move only by its own steps, and process {plan.ProcessNames[unlabelled]} does not"
            );
        critical = Parse(reading.Critical, "--critical", plan.Labels);
        noncritical = Parse(reading.Noncritical, "--noncritical", plan.Labels);
        doorway = Parse(reading.Doorway, "--doorway", plan.Labels);
        if (critical.Intersect(noncritical).Concat(doorway.Intersect(critical)).FirstOrDefault() is { } twice)
            throw new BadInputException($"the label {twice} cannot be both critical and in another section");
        beginsIdle = new bool[actors.Count];
        foreach (var (p, actor) in actors.Index())
        {
            if (IsCritical(FirstOf(p).Text))
                throw new BadInputException(
                    $"process {plan.ProcessNames[p]} begins at the critical label {FirstOf(p).Text}; a lock's processes begin outside"
                );

            // The translator gives every process the steps of every procedure, though it may call none.
            if (!(edition == Edition.First ? LabelsOf(p) : Reachable(p, _ => true)).Exists(label => IsCritical(label.Text)))
                Servers = Servers.With(p);
            var (read, written) = plan.Specification.Layout.UseOf([plan.At(p, FirstOf(p)).Action]);
            beginsIdle[p] = (edition == Edition.First ? written : read.Union(written)).All(cell => cell == actor.Counter);
        }
    }

    public bool MarksDoorway => doorway.Length > 0;

    /// <summary>The processes that have no critical label.</summary>
    public ProcessSet Servers { get; }

    public bool IsCritical(string label) => critical.Contains(label);

    /// <summary>What was taken for granted, for the notes of a report.</summary>
    public IEnumerable<string> Remarks()
    {
        foreach (var p in Servers.ToArray())
            yield return $"process {plan.ProcessNames[p]} has no label {reading.Critical}, so it only serves the others, and is taken never to stop";
        var processes = Enumerable.Range(0, beginsIdle.Length).Where(p => noncritical is [] && beginsIdle[p] && !Servers.Contains(p));
        foreach (var label in processes.Where(MayReturnEarly).Select(p => FirstOf(p).Text).Distinct())
            yield return $"a process that comes back to {label} without having entered is taken to have given up, and is owed no entry; for a retry, go to a later label";
    }

    /// <summary>
    /// Whether the step at a critical label surely ends the section, and writes. The process then leaves as it begins, since that may be its
    /// release. A procedure's return could go anywhere.
    /// </summary>
    public bool Releases(Station station) =>
        station.WriteSites.Count > 0
        && station.Strings.Count(IsCritical) == 1
        && (critical.Length == 1 || !station.Assigned.Contains("stack"));

    /// <summary>
    /// What a process notes that goes from one label to another, and perhaps has written. Its first label stands for the noncritical
    /// one if none is named. If the step there reads or writes anything, then only after an exit, as a retry may begin there too.
    /// </summary>
    public List<EventKind> Notes(int process, Section section, (string From, string To) move, bool hasWritten)
    {
        var (from, to) = move;
        var first = FirstOf(process).Text;
        if (section == Section.Serving)
            return IsCritical(to)
                ? throw new ProtocolException(
                    $"process {plan.ProcessNames[process]} comes to {to}, though none of its steps names the way there, and so it was taken for a server"
                )
                : [];
        if (IsCritical(to))
            return section switch
            {
                Section.Critical => [],
                Section.Doorway => [EventKind.EndDoorway, EventKind.Enter],
                Section.Waiting => [EventKind.Enter],
                _ => throw new ProtocolException(
                    $"a process comes to {to} again without having been at {reading.Noncritical ?? $"its first label, {first}"}; "
                        + "name the label at which it may stay outside for ever, with --noncritical"
                ),
            };
        var isLeaving = section is Section.Critical or Section.Exit;
        if (to == LabelledStep.Done || noncritical.Contains(to) || noncritical is [] && to == first && (isLeaving || beginsIdle[process]))
            return section is Section.Critical or Section.Waiting ? [EventKind.Leave, EventKind.Rest] : [EventKind.Rest];
        return section == Section.Critical ? [EventKind.Leave]
            : section == Section.Doorway && (MarksDoorway ? doorway.Contains(from) && !doorway.Contains(to) : hasWritten)
                ? [EventKind.EndDoorway]
            : [];
    }

    private static string[] Parse(string? given, string option, List<string> labels)
    {
        var names = given?.Split(',', StringSplitOptions.TrimEntries) ?? [];
        return names.Except(labels).FirstOrDefault() is { } unknown
            ? throw BadInputException.Unknown($"label for {option}", unknown, labels)
            : names;
    }

    private Word FirstOf(int process) => (Word)plan.Kept[process][plan.Specification.Actors[process].Counter]!;

    private List<Word> LabelsOf(int process) =>
        [.. plan.Specification.Actors[process].Steps.Select(step => step.Label).OfType<Word>().Distinct()];

    /// <summary>Its first label, and those that its steps name from there on and that it <paramref name="mayPass"/>.</summary>
    private List<Word> Reachable(int process, Predicate<Word> mayPass)
    {
        var labels = LabelsOf(process).FindAll(mayPass);
        List<Word> reached = [FirstOf(process)];
        for (var k = 0; k < reached.Count; k++)
            reached.AddRange([.. labels.Except(reached).Where(label => plan.At(process, reached[k]).Strings.Contains(label.Text))]);
        return reached;
    }

    // Whether its labels lead back to the first by some way that has no critical one.
    private bool MayReturnEarly(int process) =>
        Reachable(process, label => !IsCritical(label.Text))
            .Skip(1)
            .Any(label => plan.At(process, label).Strings.Contains(FirstOf(process).Text));
}

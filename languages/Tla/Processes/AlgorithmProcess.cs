namespace Doorway.Languages.Tla;

/// <summary>
/// A PlusCal process as the engines see it. This part keeps its variables, and tells what follows a labelled step. A derived class makes
/// accesses of the step.
/// </summary>
internal abstract class AlgorithmProcess(Declaration declaration, int id, DeclaredAlgorithm algorithm) : Automaton(declaration, id)
{
    private readonly int counter = algorithm.Plan.HasLabels(id) ? algorithm.Plan.Specification.Actors[id].Counter : -1;
    private readonly bool judgesAssertions = declaration.Properties.Contains(Property.Assertions);
    private BadInputException? error;

    /// <summary>Set while the next action is the critical section's write to the hidden word.</summary>
    private bool isInside;

    public override BadInputException? Error => error;

    protected DeclaredAlgorithm Algorithm => algorithm;

    /// <summary>By cell, its value if no other process can change it.</summary>
    protected Value?[] Kept { get; } = [.. algorithm.Plan.Kept[id]];

    protected Station Station => algorithm.Plan.At(Id, counter < 0 ? null : Kept[counter]);

    protected string Label => LabelIn(Kept);

    public static Automaton Spawn(Declaration declaration, int id, DeclaredAlgorithm algorithm)
    {
        AlgorithmProcess process = algorithm.IsExact
            ? new WholeStepProcess(declaration, id, algorithm)
            : new SplitProcess(declaration, id, algorithm);
        process.Guarded(() =>
        {
            if (algorithm.Servers.Contains(id))
                process.Note(EventKind.Rest, value: Sections.Serves);
            process.Mark();
            process.GoOn();
        });
        process.Prologue = process.steps.Taken.ToArray();
        return process;
    }

    public override long Updated(long old) => old;

    public override Dictionary<LocalVariable, double> VariableSizes() =>
        Kept.Index()
            .Where(each => each.Item is not null)
            .ToDictionary(each => new LocalVariable(algorithm.Names[each.Index], default), each => each.Item!.Magnitude);

    protected sealed override void Resume(ref Event action, int place)
    {
        var taken = action;
        Guarded(() =>
        {
            if (isInside)
                GoOn();
            else
                Took(taken, place);
        });
    }

    protected sealed override void BeginFault() => throw new InvalidOperationException("a specification has no faults");

    protected override long[] SaveVariables() => [isInside ? 1 : 0, .. Kept.OfType<Value>().Select(CodeOf)];

    /// <summary>Asks for the first action of the step at the present label.</summary>
    protected abstract void Begin();

    /// <summary>Goes on from an action, which is at <paramref name="place"/> in its step.</summary>
    protected abstract void Took(in Event action, int place);

    protected long CodeOf(Value value) => TlaException.Translating(() => algorithm.Plan.Specification.Codes.Encode(value));

    protected Evaluation Evaluate(Func<int, Value> register, ISequencer? sequencer = null)
    {
        var options = new StepOptions(judgesAssertions)
        {
            ReadsAssertions = Declaration.Scenario.Edition != Edition.First,
            Sequencer = sequencer,
            Trails = [],
        };
        var (outcomes, failure) = algorithm.Plan.Specification.Evaluator.StepsOf(
            Station.Action,
            cell => Kept[cell] ?? register(cell),
            options
        );
        return new(outcomes, failure, options.Trails);
    }

    protected Event Access(EventKind kind, int cell, Value? written = null) =>
        written is null
            ? Event.OfAccess(kind, Id, algorithm.Homes[cell].Id, site: Station.Site)
            : Event.OfAccess(
                kind,
                Id,
                algorithm.Homes[cell].Id,
                algorithm.Encode(cell, written),
                Station.WriteSites.GetValueOrDefault(cell, Station.Site)
            );

    protected Event Own(EventKind kind, int alternatives) => Event.OfChoice(kind, Id, alternatives, Station.Site);

    protected void Ask(Event action, bool mayWait = false)
    {
        if (algorithm.Lock is not null && Section == Section.Noncritical)
            steps.Add(isComing: true) = Event.OfNote(EventKind.BeginDoorway, Id);
        else if (Section == Section.Critical && !isInside && algorithm.Lock!.Releases(Station))
            steps.Add(isComing: true) = Event.OfNote(EventKind.Leave, Id);
        action.Traits |= mayWait && Declaration.Scenario.Fairness == Fairness.Strong ? EventTraits.Strong : default;
        steps.Add(isComing: true) = action;
        LastSite = action.Site;
    }

    /// <summary>Has a read tried again.</summary>
    protected void Wait(in Event read, int place)
    {
        steps.Taken[place].Traits |= EventTraits.Blocked;
        Continue(read, read.Kind);
    }

    protected void Note(EventKind kind, int subject = 0, long value = 0) => AddNote(Event.OfNote(kind, Id, subject, value));

    /// <summary>Says what a large value was before this step wrote it, if the process knows that, so that a reader is shown the change.</summary>
    protected void RemarkOnOld(int cell, List<Event> accesses)
    {
        var read = accesses.FindIndex(access => access.Kind == EventKind.Read && CellHome.Register(access.Id) == algorithm.Homes[cell]);
        var old = Kept[cell] ?? (read < 0 ? null : (Value)algorithm.Decode(cell, accesses[read].Value));
        if (old?.Weight > Difference.SmallWeight)
            Say(Remark.Replaced, cell, algorithm.Encode(cell, old));
    }

    protected void Fail(Finding failure, Turn[] trail)
    {
        RemarkOnTurns(trail);
        if (!failure.IsViolation)
            throw failure.Cause!;
        Note(EventKind.AssertionFails, value: MessageTable.Of(failure.Message));
        Note(EventKind.Halt);
    }

    /// <summary>Whether a write would break a part of the constraint that speaks of its cell alone.</summary>
    protected bool IsBeyond(CellWrite write) =>
        algorithm.CutsOff
        && algorithm.Plan.Constraints.Exists(each =>
            each.Cells.Count == 1 && each.Cells.Contains(write.Cell) && !each.Test(_ => write.Value)
        );

    /// <summary>
    /// Nothing follows a state beyond the constraint, so a process that sees one is cut off before it can act on it. No such value is
    /// written to a safe register: there it is a flicker in a state within the constraint, and what follows must be judged.
    /// </summary>
    protected bool StopsOnReading(int cell, Value value) =>
        Declaration.Scenario.Edition != Edition.First
        && Declaration.Registers[algorithm.Homes[cell].Id].Rules.Kind != RegisterKind.Safe
        && IsBeyond(new(cell, value));

    /// <summary>Ends a labelled step, whose writes to registers have been made.</summary>
    protected void Finish(CellWrite[] writes, Turn[] trail, List<Event> accesses)
    {
        var from = Label;
        var effects = Array.FindAll(writes, write => algorithm.Homes[write.Cell].IsRegister || !write.Value.Equals(Kept[write.Cell]));
        if (effects.Length > 0)
            RemarkOnTurns(trail);
        foreach (var (cell, value) in effects)
        {
            RemarkOnOld(cell, accesses);
            if (!algorithm.Homes[cell].IsRegister)
                Note(EventKind.GhostSet, algorithm.Homes[cell].Id, algorithm.Encode(cell, value));
            Kept[cell] = Kept[cell] is null ? null : (Value)value;
        }

        if (!algorithm.IsExact && Array.Exists(writes, write => algorithm.Homes[write.Cell].IsRegister))
            Say(Remark.Ended);
        if (Label != from)
            Mark();
        var hasWritten = Array.Exists(writes, write => !algorithm.Plan.IsPrivate[write.Cell]);
        var notes = algorithm.Lock?.Notes(Id, Section, (from, Label), hasWritten) ?? [];
        notes.ForEach(kind => Note(kind));
        if (Array.Exists(writes, IsBeyond))
            Note(EventKind.CutOff);
        else if (notes.Contains(EventKind.Enter) && Declaration.HiddenWord is { } word)
        {
            isInside = true;
            Ask(Event.OfAccess(EventKind.Write, Id, word.Id));
        }
        else
            GoOn();
    }

    private void Say(Remark remark, int subject = 0, long code = 0)
    {
        var site = remark == Remark.Entered ? algorithm.Plan.Specification.Phrases[subject].Site : default;
        AddNote(Event.OfRemark(Id, algorithm.GhostFor(remark), subject, code, site));
    }

    private void AddNote(in Event note)
    {
        steps.Add(isComing: false) = note;
        Commit(note);
    }

    private void RemarkOnTurns(Turn[] trail)
    {
        foreach (var (phrase, chosen) in trail)
            Say(chosen is null ? Remark.Entered : Remark.Chose, phrase, chosen is null ? 0 : CodeOf(chosen));
    }

    private string LabelIn(Value?[] cells) => counter >= 0 && cells[counter] is Word word ? word.Text : "";

    private void Mark()
    {
        if (algorithm.Plan.Labels.IndexOf(Label) is >= 0 and var label)
            Note(EventKind.Mark, label);
    }

    private void GoOn()
    {
        isInside = false;
        if (Label == LabelledStep.Done && Station.Action is Disjunction { Parts: [] })
            Note(EventKind.Halt);
        else
            Begin();
    }

    private void Guarded(Action work)
    {
        try
        {
            work();
        }
        catch (ProtocolException thrown)
        {
            error = thrown.HasSite ? thrown : new ProtocolException(LastSite.File is null ? Station.Site : LastSite, thrown.Message);
            steps.DropComing();
            Note(EventKind.Error, value: MessageTable.Of(error.Message));
        }
    }

    /// <summary>The steps at a label, with the turns that lead to each, or else to the failure.</summary>
    protected sealed record Evaluation(CellWrite[][] Outcomes, Finding? Failure, List<Turn[]> Trails);

    /// <summary>Leaves an evaluation that needs something which only another action can give.</summary>
    protected sealed class Interruption : Exception;
}

namespace Doorway.Languages.Tla;

/// <summary>
/// Takes a labelled step as single accesses and choices, in the order written. After each it evaluates the step again, with the results
/// so far, up to the next. A step whose conditions fail begins anew, and local variables change with its last access.
/// </summary>
internal sealed class SplitProcess(Declaration declaration, int id, DeclaredAlgorithm algorithm)
    : AlgorithmProcess(declaration, id, algorithm),
        ISequencer
{
    /// <summary>The actions that the step has taken, with their results.</summary>
    private readonly List<Event> taken = [];

    /// <summary>By cell, what this evaluation has read there since it wrote.</summary>
    private readonly Dictionary<int, Value> readBack = [];

    /// <summary>The cells that this evaluation has written.</summary>
    private readonly HashSet<int> written = [];
    private int position;

    /// <summary>The action at which an evaluation stopped, or null if it stopped at the constraint.</summary>
    private Event? wanted;

    public bool ReadsAhead => Declaration.Scenario.Edition != Edition.First;

    public override bool WouldWait(long value)
    {
        taken.Add(Next with { Value = value });
        try
        {
            return Follow() is { Outcomes: [], Failure: null };
        }
        catch (ProtocolException)
        {
            return false;
        }
        finally
        {
            taken.RemoveAt(taken.Count - 1);
        }
    }

    // Its only block is a wait that reads nothing, and so never ends.
    public override BlockRun TryBlock(long choice, BlockReader read) => new([]) { Waits = true };

    void ISequencer.Write(int cell, Value value)
    {
        if (!Algorithm.Homes[cell].IsRegister)
            return;
        readBack.Remove(cell);
        written.Add(cell);
        var kind = Declaration.Registers[Algorithm.Homes[cell].Id].Rules.Kind;

        // As in TLC, the state beyond the constraint is judged. But a safe register cannot hold a value outside those that it flickers over.
        var stopsBefore = (kind == RegisterKind.Safe || Declaration.Scenario.Edition == Edition.First) && IsBeyond(new(cell, value));
        ResultOf(stopsBefore ? null : Access(kind == RegisterKind.Atomic ? EventKind.Write : EventKind.BeginWrite, cell, value));
    }

    Value? ISequencer.ReadBack(int cell) =>
        Algorithm.Plan.Owners[cell] == Id ? null : readBack.GetValueOrDefault(cell) ?? (readBack[cell] = Read(cell));

    (int First, int Mark) ISequencer.Choose(int alternatives) => ((int)ResultOf(Own(EventKind.Choose, alternatives)), position);

    void ISequencer.Backtrack(int mark) => RequireNoWrite(mark);

    protected override long[] SaveVariables() => [.. base.SaveVariables(), .. taken.Select(action => IsWrite(action) ? 0 : action.Value)];

    protected override void Begin()
    {
        taken.Clear();
        if (Follow() is not { } found)
            AskNext();
        else
            Ask(found is { Outcomes: [], Failure: null } ? Own(EventKind.Atomic, 0) : Own(EventKind.Skip, 1));
    }

    protected override void Took(in Event action, int place)
    {
        if (action.Kind != EventKind.Skip)
            taken.Add(action);
        switch (Follow())
        {
            case null:
                if (action.Kind == EventKind.Write)
                    RemarkOnOld(Algorithm.CellOf(action.Id), taken);
                AskNext();
                break;
            case { Failure: { } failure, Trails: var trails }:
                Fail(failure, trails[0]);
                break;
            case { Outcomes: [var writes], Trails: var trails }:
                List<Event> accesses = [.. taken];
                taken.Clear();
                Finish(writes, trails[0], accesses);
                break;
            case var _ when taken is [{ Kind: EventKind.Read }]:
                taken.Clear();
                Wait(action, place);
                break;
            default:
                RequireNoWrite(0);
                Begin();
                break;
        }
    }

    private static bool IsWrite(Event action) => action.Kind is not (EventKind.Read or EventKind.Choose);

    private void AskNext()
    {
        if (wanted is not { } action)
        {
            Note(EventKind.CutOff);
            return;
        }

        if (IsShared(action) && !Algorithm.Reading.Split && taken.FindIndex(IsShared) is >= 0 and var first)
            throw new ProtocolException(
                Station.Site,
                WideSteps.Complaint(Label, Declaration.Registers[taken[first].Id].Name(), Declaration.Registers[action.Id].Name())
            );
        Ask(action, mayWait: action.Kind == EventKind.Read && taken.Count == 0);
    }

    private void RequireNoWrite(int from)
    {
        if (taken.FindIndex(from, position - from, IsWrite) is >= 0 and var write)
            throw new ProtocolException(
                Station.Site,
                $"this step waits after it has written {Declaration.Registers[taken[write].Id].Name()}, and a single write cannot be taken back; "
                    + "put the await first, or give it a label"
            );
    }

    /// <summary>Null if the step needs another action.</summary>
    private Evaluation? Follow()
    {
        position = 0;
        readBack.Clear();
        written.Clear();
        try
        {
            return Evaluate(ReadOld, this);
        }
        catch (Interruption)
        {
            return null;
        }
    }

    private Value ReadOld(int cell) =>
        ReadsAhead && written.Contains(cell)
            ? throw new ProtocolException(
                Station.Site,
                $"this step needs the old value of {Algorithm.Names[cell]} after it has written it, and so cannot be split; "
                    + "read that first, with a with"
            )
            : Read(cell);

    private Value Read(int cell)
    {
        var value = (Value)Algorithm.Decode(cell, ResultOf(Access(EventKind.Read, cell)));
        return StopsOnReading(cell, value) ? throw StopAt(null) : value;
    }

    private bool IsShared(Event action) => action.OnRegister && !Declaration.Registers[action.Id].Family.IsScaffolding;

    private long ResultOf(Event? action) => position < taken.Count ? taken[position++].Value : throw StopAt(action);

    private Interruption StopAt(Event? action)
    {
        wanted = action;
        return new();
    }
}

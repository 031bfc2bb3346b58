namespace Doorway.Model;

/// <summary>A process whose code is async C#. This part faces the engines; the others face protocol code.</summary>
internal sealed partial class RoutineProcess : Automaton, IMachinery
{
    [ThreadStatic]
    private static Fingerprint? stateFingerprint;

    private ProcessCode code;
    private Frame? innermost;
    private Frame? suspended;
    private Frame? root;
    private WaitCondition? condition;
    private UpdateFunction? change;
    private BlockBody? block;
    private BadInputException? error;
    private bool hasAsked;

    public RoutineProcess(Declaration declaration, int id, ProcessCode code)
        : base(declaration, id)
    {
        this.code = code;
        captured = code.Captures is { CanChange: true } captures ? captures.Spell(code.Functions) : null;
        watchesDomains = code.DomainObjects.CanChange;
        watchesCallbacks = code.Summary.HasDoubtfulFunctions;
        Begin(Fault.None);
        Prologue = steps.Taken.ToArray();
    }

    // The start of the routine that was entered since the last step, or else that step.
    public override Site RunningAt =>
        Entered is { IsDone: false, Locals: var locals } && CompiledCode.IsProtocolCode(locals.GetType())
            ? CompiledCode.SiteOf(CompiledCode.EntryPoints(locals.GetType()).First(method => method.Name == "MoveNext"), 0)
            : LastSite;

    public override Dictionary<LocalVariable, double> VariableSizes() => code.Summary.SizesOf(Variables());

    public override long Updated(long old) =>
        Try(old, static (process, code) => process.Passes(code) ? process.Apply(code, process.Next.Site) : code, ifItFails: old);

    public override bool WouldWait(long value) => !Try(value, static (process, code) => process.Passes(code), ifItFails: true);

    public override BlockRun TryBlock(long choice, BlockReader read)
    {
        var trial = new BlockTrial(this, choice, read);
        var hasReturned = Try(
            trial,
            static (process, trial) =>
            {
                process.RunBlock(trial);
                return process.error is null;
            },
            ifItFails: false
        );
        return trial.End(hasThrown: !hasReturned);
    }

    // A failed assertion can move the events, so after protocol code the action is found by its place.
    protected override void Resume(ref Event action, int place)
    {
        var running = EnterCode();
        try
        {
            // Until its function has returned, an update writes what it read.
            if (change is not null)
            {
                action.Written = action.Value;
                failedUpdate = (UpdateFailure.InFunction, 0);
            }

            if (condition is not null && !Accepts(action.Value, action.Site) && error is null && !TimesOut(place))
            {
                failedUpdate = default;
                steps.Taken[place].Traits |= EventTraits.Blocked;
                Continue(action with { Written = 0 }, action.Kind);
                return;
            }

            if (change is not null)
            {
                var written = Apply(action.Value, action.Site);
                steps.Taken[place].Written = written;
                failedUpdate = default;
            }

            Result = action.Value;
            var writes = block is null
                ? action is { Kind: EventKind.Write or EventKind.EndWrite or EventKind.Update } or { CompletesWrite: true }
                : FinishBlock();
            hasAsked = false;
            condition = null;
            change = null;
            Timers?.SetWait(null);
            if (Section == Section.Doorway && !Declaration.MarksDoorway && writes)
                Note(EventKind.EndDoorway);
            var frame = innermost;
            innermost = null;
            Entered = null;
            while (frame is not null)
            {
                frame.Resume();
                frame = frame.IsDone ? frame.Caller : null;
            }
        }
        catch (Exception thrown)
        {
            error ??= ProtocolException.From(thrown, LastSite);
        }
        finally
        {
            running.Process = null;
        }

        Conclude();
    }

    protected override void BeginFault()
    {
        DropRoutines();
        Note(EventKind.Fault, (int)Declaration.Fault);
        Begin(Declaration.Fault);
    }

    protected override long[] SaveVariables()
    {
        stateFingerprint ??= new();
        stateFingerprint.Distinctions = code.Distinctions;
        return stateFingerprint.Of(Variables(), LastSite);
    }

    private void DropRoutines()
    {
        innermost = null;
        condition = null;
        change = null;
        block = null;
        hasAsked = false;
        Depth = 0;
        Uncollected = 0;
    }

    private IEnumerable<object?> Variables()
    {
        yield return floors;
        yield return condition;
        yield return change;
        yield return block;
        yield return code.Fields;

        // A handler that is a lambda may have captured variables of the constructor.
        foreach (var handler in code.Handlers.Functions)
            if (handler.Target != code.Fields)
                yield return handler.Target;
        for (var frame = innermost; frame is not null; frame = frame.Caller)
            yield return frame.Locals;
    }

    // What goes wrong here goes wrong again when the step is taken, if the registers still hold these values.
    private TResult Try<T, TResult>(T argument, Func<RoutineProcess, T, TResult> function, TResult ifItFails)
    {
        var running = EnterCode();
        try
        {
            isTrying = true;
            return function(this, argument);
        }
        catch (Exception)
        {
            return ifItFails;
        }
        finally
        {
            error = sideEffect;
            running.Process = null;
            isTrying = false;
        }
    }

    private bool Passes(long code) => condition is null || Timers is { HasWaitRunOut: true } || Accepts(code, Next.Site);

    // The step has the block's accesses already. This run is for its result, its assertions and its errors. Tells whether it wrote.
    private bool FinishBlock()
    {
        var trial = new BlockTrial(this, Result, BlockRun.ReaderOf(steps.Taken));
        block!.Keep(RunBlock(trial));
        block = null;
        return trial.End(hasThrown: false).Parts.Exists(part => part.Kind == EventKind.Write);
    }

    private void Begin(Fault fault)
    {
        var running = EnterCode();
        try
        {
            root = code.Live(this, fault).Frame;
        }
        finally
        {
            running.Process = null;
        }

        Conclude();
    }

    private RunningCode EnterCode()
    {
        var running = RunningCode.OnThisThread;
        running.Process = this;
        running.Turns++;
        return running;
    }

    private void Conclude()
    {
        if (!hasAsked || captured is not null || watchesDomains || error is not null || root!.IsDone)
            Examine();
    }

    private void Examine()
    {
        code.DomainObjects.RequireUnchanged();
        if (captured is not null)
            error ??= code.Captures!.ChangeByProcess(code.Functions, captured);
        if (error is null && !root!.IsDone && (hasAsked || IsStopped))
            return;
        error ??=
            !root!.IsDone ? Refuse(LastSite, "awaits this step, or a routine, a second time")
            : root.Thrown is { } thrown ? ProtocolException.From(thrown, LastSite)
            : hasAsked ? NeverAwaited()
            : null;
        if (error is null)
            Note(EventKind.Halt);
        else
            Fail(error);
    }
}

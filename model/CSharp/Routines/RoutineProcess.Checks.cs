namespace Doorway.Model;

// Assertions, errors, and the watch on functions that must change nothing.
internal sealed partial class RoutineProcess
{
    /// <summary>What this object's invariants and specification saw at the start.</summary>
    private readonly long[]? captured;
    private readonly bool watchesCallbacks;
    private readonly bool watchesDomains;

    private Fingerprint? fingerprint;
    private BadInputException? sideEffect;
    private Site assertion;

    /// <summary>Set while a condition, an update or a block is tried outside any step.</summary>
    private bool isTrying;

    /// <summary>While the function of an update runs, and after it has failed, what the note of the error is to say of it.</summary>
    private (UpdateFailure Why, int Number) failedUpdate;

    private bool isInCallback;
    private bool isAccepting;
    private BlockTrial? runningBlock;

    public override BadInputException? Error => Section == Section.Failed ? error : null;

    private Callback RunningCallback => block ?? (isAccepting ? condition! : (Callback)change!);

    /// <summary>Reports a failed assertion. Without a <paramref name="site"/>, it is one of the platform's.</summary>
    public static void FailAssertion(string message, Site? site)
    {
        var process = OnThisThread;
        site ??= process is { assertion.File: not null } ? process.assertion : Site.Of(new(fNeedFileInfo: true)) ?? default;
        var what = message is "" ? "" : $": {message.ReplaceLineEndings(" ")}";
        if (process is null)
            throw new ProtocolException(site.Value, $"an assertion fails in a constructor, invariant or specification{what}");
        if (!process.Declaration.Definition.HasAssertions)
            throw process.Refuse(site.Value, $"fails an assertion{what}");
        process.runningBlock?.FailedAssertion ??= site;
        if (!process.Declaration.JudgesBuiltIn(Property.Assertions) || process.isTrying)
            return;
        foreach (var e in process.steps.Taken)
            if (e.Kind == EventKind.AssertionFails)
                return;
        process.steps.AddToTaken(
            Event.OfMessage(EventKind.AssertionFails, process.Id, $"process {process.Id} fails the assertion at {site}{what}")
        );
    }

    public void Asserting(Site site)
    {
        assertion = site;
        foreach (ref var e in isTrying ? [] : steps.Taken)
            if (e.IsAction)
                e.Traits |= EventTraits.Asserted;
    }

    /// <summary>Keeps what the running update would have written, so that its step can show that.</summary>
    public void NoteOutsideDomain<T>(T value)
    {
        if (failedUpdate.Why == UpdateFailure.InFunction)
            failedUpdate = value is int number ? (UpdateFailure.NumberOutsideDomain, number) : (UpdateFailure.ValueOutsideDomain, 0);
    }

    private void Fail(BadInputException cause)
    {
        steps.DropComing();
        steps.AddToTaken(Event.OfMessage(EventKind.Error, Id, cause.Message, failedUpdate));
        Section = Section.Failed;
    }

    // A failed condition must fail again on the same value, or a wait proves no deadlock.
    private bool Accepts(long code, Site site)
    {
        isAccepting = true;
        var before = Watch(condition!);
        var accepts = condition!.Accepts(code);
        RequireUnchanged(before, site);
        return accepts;
    }

    // A cluster may try an update many times.
    private long Apply(long code, Site site)
    {
        isAccepting = false;
        var before = Watch(change!);
        var written = change!.Apply(code, this, site);
        RequireUnchanged(before, site);
        return written;
    }

    private object? RunBlock(BlockTrial trial)
    {
        var before = Watch(block!);
        try
        {
            runningBlock = trial;
            return block!.Run(trial);
        }
        finally
        {
            runningBlock = null;

            // The function is also watched for changes where it waits, which leaves it by an exception.
            RequireUnchanged(before, LastSite);
        }
    }

    private long[]? Watch(Callback callback)
    {
        isInCallback = true;
        return watchesCallbacks && SideEffects.MayChangeState(callback.Function.Method) ? Spell(callback) : null;
    }

    private long[] Spell(Callback callback) =>
        (fingerprint ??= new() { IsLenient = true, Distinctions = code.Distinctions }).Of([callback], default);

    private void RequireUnchanged(long[]? before, Site site)
    {
        if (sideEffect is not null || before is not null)
            Compare(before, site);
        isInCallback = false;
    }

    private void Compare(long[]? before, Site site)
    {
        if (sideEffect is not null)
            throw SideEffect(site);
        if (Spell(RunningCallback) is var now && !ContentComparer.Comparer.Equals(before, now))
            throw SideEffect(site, fingerprint!.FieldAt([RunningCallback], now.AsSpan().CommonPrefixLength(before)));
    }

    private BadInputException SideEffect(Site site, System.Reflection.FieldInfo? changed = null) =>
        error = sideEffect ??= new ProtocolException(
            site,
            $"the function given to {RunningCallback.Access} changes a variable"
                + (changed is null ? ", a ghost or a label, or takes a step" : $", '{Fingerprint.NameOf(changed)}'")
                + "; it may run any number of times, so do that after the await"
        );
}

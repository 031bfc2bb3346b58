namespace Doorway.Model;

// Messages, timers and crashes: what protocol code asks for, and the steps that befall a process between its own.
internal sealed partial class RoutineProcess
{
    private const int MostTicks = 1_000_000;

    /// <summary>The events of a handler, while those of the main routine stand aside, and the other way round.</summary>
    private EventBuffer? aside;

    private bool hasTimedOut;

    public override bool IsHeld =>
        !IsStopped && Coming is [{ IsLocalWait: true }] && !Try(0L, static (process, code) => process.Passes(code), ifItFails: true);

    public override bool MayWait => condition is not null || block is not null;

    /// <summary>Whether code that runs between two steps must be given a step of its own, as a handler could see what it does.</summary>
    public bool HasHandlers => Declaration.Surroundings is { HasHandlers: true };

    public override Span<Event> Undergo(Stimulus stimulus)
    {
        switch (stimulus.Kind)
        {
            case EventKind.Tick:
                Timers!.Tick(countsLateness: Declaration.Surroundings!.MaxPause is not null);
                return new[] { Event.OfPlatform(EventKind.Tick, 0, 0) };
            case EventKind.Crash:
                DropRoutines();
                Timers?.Clear();
                (IsDown, OperationId) = (true, -1);
                BeginAnew(Event.OfNote(EventKind.Crash, Id));
                return steps.Seal();
            case EventKind.Restart:
                (IsDown, code, floors) = (false, code.Renew(), null);
                Timers = Timers is null ? null : new(Declaration.Surroundings!.Alarms);
                BeginAnew(Event.OfNote(EventKind.Restart, Id));
                Begin(Fault.None);
                return steps.Seal();
            default:
                return Handle(stimulus);
        }
    }

    /// <summary>A step whose action is nothing but the code that follows it.</summary>
    public Step OwnStep()
    {
        Ask(EventKind.Step, 1, default);
        return new(this);
    }

    /// <summary>Asks for a wait on the process's own variables.</summary>
    public Step AskWait(EventKind kind, WaitCondition until, Fairness fairness, Site site)
    {
        if (Declaration.Surroundings is not { IsReactive: true })
            throw Refuse(site, "waits for its own variables, which nothing can change: it has no network and no alarm");
        Ask(kind, 1, site);
        return new(AsWait(until, fairness));
    }

    /// <summary>Lets the wait that has just been asked for end after so many ticks.</summary>
    public void Limit(int ticks, Site site)
    {
        TimersFor(ticks, least: 0, site).SetWait(ticks);
        hasTimedOut = false;
        if (steps.Last.Kind == EventKind.Sleep)
            steps.Last.Round = ticks;
    }

    /// <summary>Whether the wait that has just ended did so because its time was up.</summary>
    public bool TakeTimeout()
    {
        var result = hasTimedOut;
        hasTimedOut = false;
        return result;
    }

    public void SetAlarm(int alarm, int? ticks, Site site)
    {
        RequireOutsideCallbacks();
        TimersFor(ticks ?? 1, least: 1, site).Set(alarm, ticks);
    }

    /// <summary>No crash falls within a step, so one that shows something and only then keeps a value would hide the usual flaw of recovery.</summary>
    public void RequireNothingShown()
    {
        foreach (ref readonly var e in steps.Taken)
            if (e.Kind == EventKind.Send || e.CompletesOperation || e is { OnRegister: true, Kind: not EventKind.Read })
                throw Refuse(
                    Site.Of(new System.Diagnostics.StackTrace(fNeedFileInfo: true)) ?? LastSite,
                    "sets a durable value after its step has written, sent, entered or returned, so a crash between the two would never be tried; set it first, or use await and Write"
                );
    }

    public void Keep(int durable, Message value)
    {
        RequireOutsideCallbacks();
        Durables[durable] = value;
    }

    public void Send(int to, Message message, Site site)
    {
        RequireOutsideCallbacks();
        if ((uint)to >= (uint)Declaration.Processes)
            throw Refuse(site, $"sends to process {to}, but processes run from 0 to {Declaration.Processes - 1}");
        if (steps.Count > MostNotes)
            throw Refuse(site, "sends messages in a loop that never takes a step");
        Add(message.Spell(EventKind.Send, Id, to, site));

        // As a first write does, a first message ends a doorway that the lock does not mark. A handler has no part in that.
        if (Section == Section.Doorway && !Declaration.MarksDoorway && !steps.Taken[0].IsOfMedium)
            Note(EventKind.EndDoorway);
    }

    private void Add(Event[] events)
    {
        foreach (var e in events)
            steps.Add(isComing: false) = e;
    }

    private void RequireOutsideCallbacks()
    {
        if (hasAsked)
            throw NeverAwaited();
    }

    private Timers TimersFor(int ticks, int least, Site site) =>
        ticks < least || ticks > MostTicks
            ? throw Refuse(site, $"sets a timer to {ticks} ticks; it takes from {least} to {MostTicks:N0}")
            : Timers ?? throw Refuse(site, "keeps time in code that cannot be seen from its class; call Sleep or the wait directly");

    private bool TimesOut(int place)
    {
        if (Timers is not { HasWaitRunOut: true })
            return false;
        steps.Taken[place].Traits |= EventTraits.TimedOut;
        hasTimedOut = steps.Taken[place].Kind != EventKind.Sleep;
        return true;
    }

    private void BeginAnew(Event action)
    {
        steps.Clear();
        steps.Add(isComing: false) = action;
        Commit(action);
    }

    private Span<Event> Handle(Stimulus stimulus)
    {
        var (main, mainHasAsked, mainSite, calls) = (steps, hasAsked, LastSite, (OperationId, Uncollected));
        (steps, hasAsked) = (aside ?? new(), false);
        steps.Clear();
        RunHandler(stimulus);
        code.DomainObjects.RequireUnchanged();
        if (captured is not null)
            error ??= code.Captures!.ChangeByProcess(code.Functions, captured);
        if (hasAsked || (OperationId, Uncollected) != calls || HasEndedCall())
            error ??= Refuse(
                hasAsked ? LastSite : HandlerSite(stimulus),
                "takes a step, or begins or ends a call, in a handler; a handler is one step, so let it set a variable that the main routine waits for"
            );
        if (error is not null)
            Fail(error);
        var step = steps.Seal();
        (aside, steps, hasAsked, LastSite) = (steps, main, mainHasAsked, mainSite);
        return step;
    }

    private bool HasEndedCall()
    {
        foreach (ref readonly var e in steps.Taken)
            if (e.Kind is EventKind.Return or EventKind.TimeOut or EventKind.CutOff or EventKind.Release)
                return true;
        return false;
    }

    private void RunHandler(Stimulus stimulus)
    {
        var running = EnterCode();
        try
        {
            if (stimulus.Message is { } message)
            {
                Add(message.Spell(EventKind.Receive, Id, stimulus.Subject));
                code.Handlers.OfNetworks[message.Bytes[0]](Id, stimulus.Subject, message);
                return;
            }

            steps.Add(isComing: false) = Event.OfNote(EventKind.Alarm, Id, value: stimulus.Subject);
            Timers!.Set(stimulus.Subject, null);
            code.Handlers.OfAlarms[stimulus.Subject](Id);
        }
        catch (Exception thrown)
        {
            error ??= ProtocolException.From(thrown, HandlerSite(stimulus));
        }
        finally
        {
            running.Process = null;
        }
    }

    private Site HandlerSite(Stimulus stimulus)
    {
        var ofAlarm = stimulus.Message is null ? code.Handlers.OfAlarms[stimulus.Subject] : null;
        var function = ofAlarm ?? code.Handlers.Functions.Except(code.Handlers.OfAlarms).ElementAtOrDefault(stimulus.Message!.Bytes[0]);
        return function is null ? LastSite : CompiledCode.SiteOf(function.Method, 0);
    }
}

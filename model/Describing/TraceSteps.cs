namespace Doorway.Model;

/// <summary>Turns events into the lines of a trace, under the names that the protocol has declared.</summary>
internal static class TraceSteps
{
    public static TraceStep Of(Declaration declaration, long number, ReadOnlySpan<Event> step)
    {
        var position = Event.ActionOf(step);
        var action = step[position];

        // A guarded update that must wait has only looked.
        if (action.Kind == EventKind.Update && action.Has(EventTraits.Blocked))
            action.Kind = EventKind.Read;
        var parts = action.Kind == EventKind.Atomic ? Parts(declaration, step) : null;
        var site =
            action.ChoosesMode ? declaration.Sharing.ModesAt?.Value ?? default
            : action.Site.File is null ? FirstSend(step)
            : action.Site;
        var isOfMessage = new OutsideStep(action.Kind).IsOfMessage;
        var line = new TraceStep
        {
            Number = number,
            Process = action.Process,
            Action = action.Kind == EventKind.Update ? action.Form.Name() : action.Kind.Name(),
            Register = NamesRegister(action) ? declaration.Registers[action.Id].Name(action.Round) : null,
            Value =
                action.Kind
                    is EventKind.Read
                        or EventKind.Update
                        or EventKind.EndWrite
                        or EventKind.Coin
                        or EventKind.Choose
                        or EventKind.Atomic
                || action.IsOfMedium && action.Kind != EventKind.Tick
                || action.IsPlatforms
                    ? action.Value
                    : null,
            Written = action is { OnRegister: true, Kind: not EventKind.Read } or { IsArrival: true } ? action.Written : null,
            From = isOfMessage ? action.Peer : null,
            Sent = Sent(declaration, step),
            Text =
                isOfMessage ? declaration.Surroundings!.Show(Message.In(step))
                : parts is null ? Explain(declaration, action, step) ?? Show(declaration, action)
                : Show(action, parts),
            Parts = parts,
            Waits = (parts is not null || action.IsLocalWait) && action.Has(EventTraits.Blocked),
            Overlapped = action.Has(EventTraits.Overlapped) && !declaration.Medium.DelaysWrites,
            Stale = action.Has(EventTraits.Overlapped) && declaration.Medium.DelaysWrites,
            Buffered = action.Has(EventTraits.Served),
            At = site.File is null ? null : site.ToString(),
            Before = Notes(declaration, step[..position]),
            After = Notes(declaration, step[(position + 1 + (parts?.Length ?? 0))..]),
        };
        return declaration.Formal is null ? line : line with { Shown = FormalSteps.Wording(declaration, line, step) };
    }

    /// <summary>Steps laid end to end, the first of which has the number <paramref name="first"/>.</summary>
    public static List<TraceStep> AllOf(Declaration declaration, long first, Span<Event> events)
    {
        List<TraceStep> steps = [];
        while (!events.IsEmpty)
            steps.Add(Of(declaration, first + steps.Count, Event.TakeStep(ref events)));
        return steps;
    }

    /// <summary>What the platform did, if this is such a step. It has no code to be replayed, so it is read back from the line.</summary>
    public static Event? AsPlatforms(this TraceStep step, Declaration declaration)
    {
        var known = Names.TryParse<EventKind>(step.Action, out var kind);
        var e = Event.OfPlatform(kind, step.Process, step.Value ?? 0);

        // Where crashes are steps of the medium, they are chosen as any other.
        if (!known || !e.IsPlatforms || declaration.Surroundings is not null && OutsideStep.IsKind(kind))
            return null;
        if (kind is EventKind.Crash or EventKind.Restart)
            return e;
        _ = int.TryParse(step.Register?.Split('[')[^1].Split(',')[0], out var round);
        return
            declaration.Registers.FirstOrDefault(register => register.Name(round) == step.Register) is { } found
            && found.Rules.Admits(e.Value)
            ? e with
            {
                Id = found.Id,
                Round = found.Family.IsSeries ? round : 0,
            }
            : throw new BadInputException(
                $"step {step.Number} differs: the trace has {step.InFull()}, and the code has no such register or value"
            );
    }

    private static bool NamesRegister(in Event action) =>
        action.OnRegister || action.IsArrival || action.Kind is EventKind.Reset or EventKind.Lost;

    private static TracePart[] Parts(Declaration declaration, ReadOnlySpan<Event> step) =>
        [
            .. from e in step.ToArray()
            where e.Has(EventTraits.InBlock)
            select new TracePart(
                e.Kind.Name(),
                e.Kind == EventKind.Write ? e.Written : e.Value,
                Show(declaration, e)!,
                e.OnRegister ? declaration.Registers[e.Id].Name() : null,
                e.Site.File is null ? null : e.Site.ToString()
            ),
        ];

    public static string Show(in Event block, TracePart[] parts) =>
        $"{(block.Has(EventTraits.Blocked) ? "waits " : "")}{{{string.Join("; ", parts.AsEnumerable())}}}";

    /// <summary>Words for an action whose codes alone would mislead, or else null.</summary>
    private static string? Explain(Declaration declaration, in Event action, ReadOnlySpan<Event> step)
    {
        if (declaration.Scenario.Edition == Edition.First)
            return null;
        if (action.ChoosesMode)
            return action.Value == 1 ? "shared mode" : "exclusive mode";
        if (action is { Kind: EventKind.Choose, Site.File: null } && declaration.Fault != Fault.None)
            return $"{Show(declaration, action)}, for the fault";
        if (action.Kind != EventKind.Update || step[^1] is not { Kind: EventKind.Error } error)
            return null;
        var old = declaration.Registers[action.Id].Format(action.Value);
        return error.FailedUpdate.Why switch
        {
            UpdateFailure.InFunction => $"{old}, on which its function fails",
            UpdateFailure.ValueOutsideDomain => $"{old} -> a value outside its domain",
            UpdateFailure.NumberOutsideDomain => FormattableString.Invariant($"{old} -> {error.FailedUpdate.Number}, outside its domain"),
            _ => null,
        };
    }

    private static string? Show(Declaration declaration, in Event action)
    {
        var edition = declaration.Scenario.Edition;
        var register = NamesRegister(action) ? declaration.Registers[action.Id] : null!;
        return action.Kind switch
        {
            _ when NamesRegister(action) && action.Id == declaration.HiddenWord?.Id => null,
            EventKind.Crash => action.HasGap ? "(its last steps are lost)" : null,
            EventKind.Alarm => declaration.Surroundings!.Alarms[(int)action.Value].Name,
            EventKind.Wait or EventKind.Sleep when action.Has(EventTraits.Blocked) => "goes on",
            EventKind.Wait => action.Has(EventTraits.TimedOut) ? "times out" : "ends",
            EventKind.Sleep => $"of {Names.Count(action.Round, "tick")} ends",
            EventKind.Read when action.Has(EventTraits.TimedOut) => $"{register.Format(action.Value, edition)}, and times out",
            EventKind.Read or EventKind.Reset or EventKind.Lost => register.Format(action.Value, edition),
            EventKind.Update when action.Form == UpdateForm.CompareAndSwap && action.Value == action.Written =>
                $"{register.Format(action.Value, edition)}, unchanged",
            EventKind.Update => $"{register.Format(action.Value, edition)} -> {register.Format(action.Written, edition)}",
            EventKind.EndWrite when action.Value != action.Written =>
                $"{register.Format(action.Written, edition)}, leaving {register.Format(action.Value, edition)}",
            EventKind.Coin => action.Value == 1 ? "true" : "false",
            EventKind.Choose => $"{action.Value} of 0..{action.Alternatives - 1}",
            EventKind.Fault => action.Fault.Name(),
            _ when !NamesRegister(action) => null,
            _ => register.Format(action.Written, edition),
        };
    }

    /// <summary>The line that stands for a step whose action has none.</summary>
    private static Site FirstSend(ReadOnlySpan<Event> step)
    {
        foreach (ref readonly var e in step)
            if (e.Kind == EventKind.Send)
                return e.Site;
        return default;
    }

    private static List<TraceMessage>? Sent(Declaration declaration, ReadOnlySpan<Event> step)
    {
        List<TraceMessage>? sent = null;
        for (var k = 0; k < step.Length; k++)
            if (step[k].Kind == EventKind.Send)
                (sent ??= []).Add(new(step[k].Peer, declaration.Surroundings!.Show(Message.In(step[k..]))));
        return sent;
    }

    private static List<string>? Notes(Declaration declaration, ReadOnlySpan<Event> notes)
    {
        List<string>? texts = null;
        for (var k = 0; k < notes.Length; k++)
        {
            var note = notes[k];
            if (note.Kind == EventKind.Payload)
                continue;
            texts ??= [];
            if (note.Kind == EventKind.Send)
                texts.Add($"{TraceStep.SendNote}{declaration.Surroundings!.Show(Message.In(notes[k..]))} to {note.Peer}");
            else if (note.IsShared)
                texts.AddRange(note.Kind.Name(), TraceStep.SharedNote);
            else if (note.Kind != EventKind.GhostSet || !declaration.Ghosts[note.Ghost].IsCounter)
                texts.Add(Note(declaration, note));
        }

        return texts;
    }

    private static string Note(Declaration declaration, Event note) =>
        note.Kind switch
        {
            EventKind.Call =>
                $"{TraceStep.CallNote}{declaration.OperationsById[note.Operation].Call(note.Argument, declaration.Scenario.Edition)}",
            EventKind.Return =>
                $"{TraceStep.ReturnNote}{declaration.OperationsById[note.Operation].Return(note.Returned, declaration.Scenario.Edition)}",
            EventKind.TimeOut => $"{TraceStep.TimeOutNote}{declaration.OperationsById[note.Operation].Name}",
            EventKind.Mark => $"at {declaration.Labels[note.Label]}",
            EventKind.GhostSet =>
                $"{(declaration.Formal is null ? "ghost " : "")}{declaration.Ghosts[note.Ghost].Name} := {declaration.Ghosts[note.Ghost].Domain.Format(note.Value, declaration.Scenario.Edition)}",
            EventKind.GhostCopy => $"ghost {declaration.Ghosts[note.Ghost].Name} := {declaration.Ghosts[note.SourceGhost].Name}",
            EventKind.Release => $"{TraceStep.ReleaseNote}{declaration.Registers[note.Id].Family.Name} below {note.Round}",
            _ => note.Kind.Name(),
        };
}

namespace Doorway.Checker.Tests.Messages;

internal enum Cause
{
    Main,
    Delivery,
    Alarm,
    Restart,
    Tick,
}

/// <summary>
/// Something to which fairness is owed. Equal letters of equal age cannot be told apart, so they are one duty. A letter that ages becomes
/// another duty, which is harmless, as it can do so only as often as the bound on pauses allows.
/// </summary>
internal readonly record struct Duty(Cause Cause, int Process = 0, Word Alarm = 0, Letter Letter = default);

/// <summary>A step without a <paramref name="Duty"/> is one that need never be taken.</summary>
internal sealed record NaiveStep(NaiveWorld Target, Duty? Duty, bool Enters = false);

/// <summary>
/// The steps of a design, as docs/messages.md states them, with no code of the product and none of its shortcuts: any copy of a message
/// may be lost or come first, and time passes whether or not a timer runs.
/// </summary>
internal sealed class NaiveSteps(Design design, Scenario options)
{
    private const int MostLinesInStep = 100;

    public bool HasOvertaken { get; private set; }

    public bool HasWaitedInDoorway { get; private set; }

    /// <summary>Whether some step has gone round a loop that has no wait.</summary>
    public bool HasRunAway { get; private set; }

    private Party NewParty => new() { Beat = design.Beats ? 1 : null };

    public NaiveWorld Start() =>
        Tidied(
            new(
                [.. Enumerable.Repeat(NewParty, design.Processes)],
                [.. design.InFlight.Select(each => new Letter(each.From, each.To, each.Message, 0))]
            )
        );

    public List<NaiveStep> From(NaiveWorld world)
    {
        List<NaiveStep> steps = [];
        void Add(Duty? duty, NaiveWorld before, Action<NaiveWorld> change)
        {
            var next = before.Copy();
            change(next);
            var enters = duty is null or { Cause: Cause.Main } && Entering(world, next);
            steps.Add(new(Tidied(next), duty, enters));
        }

        foreach (var (p, party) in world.Parties.Index())
        {
            if (party.Stage == Stage.Resting && party.Attempts != design.AttemptsOf(p))
                Add(null, world, next => Begin(next, p));
            if (IsAble(party))
                Add(new(Cause.Main, p), world, next => Move(next, p));
            if (party.Bell <= 0)
                Add(new(Cause.Alarm, p, Word.Bell), world, next => Ring(next, p, Word.Bell));
            if (party.Beat <= 0)
                Add(new(Cause.Alarm, p, Word.Beat), world, next => Ring(next, p, Word.Beat));
            if (party.Stage != Stage.Down && world.Crashes < options.Crashes)
                Add(null, world with { Crashes = world.Crashes + 1 }, next => Crash(next, p));
            if (party.Stage == Stage.Down && options.Restart)
                Add(new(Cause.Restart, p), world, next => next.Parties[p] = NewParty);
        }

        foreach (var (place, letter) in world.Letters.Index())
        {
            if (world.Losses < options.Losses)
                Add(null, world with { Losses = world.Losses + 1 }, next => next.Letters.RemoveAt(place));
            if (
                options.Network == NetworkKind.Fifo
                && world.Letters.Take(place).Any(older => (older.From, older.To) == (letter.From, letter.To))
            )
                continue;
            if (world.Duplicates < options.Duplicates)
                Add(null, world with { Duplicates = world.Duplicates + 1 }, next => Handle(next, letter.To, letter.From, letter.Message));
            Add(new(Cause.Delivery, Letter: letter), world, next => Deliver(next, place));
        }

        if (MayTick(world))
            Add(
                Array.Exists(world.Parties, party => party.Patience > 0 || party.Bell > 0 || party.Beat > 0) ? new(Cause.Tick) : null,
                world,
                Tick
            );
        return steps;
    }

    private static bool Entering(NaiveWorld before, NaiveWorld after) =>
        before.Parties.Zip(after.Parties).Any(party => party.First.Stage != Stage.Inside && party.Second.Stage == Stage.Inside);

    private static void Withdraw(NaiveWorld world, int p, Stage stage)
    {
        ref var party = ref world.Parties[p];
        (party.Stage, party.IsPastDoorway, party.Ahead) = (stage, false, 0);
        foreach (ref var other in world.Parties.AsSpan())
            other.Ahead &= ~(1 << p);
    }

    private static void Crash(NaiveWorld world, int p)
    {
        world.Parties[p] = default;
        Withdraw(world, p, Stage.Down);
    }

    private static void SetAlarm(ref Party party, Word alarm, int? ticks) => (alarm == Word.Bell ? ref party.Bell : ref party.Beat) = ticks;

    private Rule[] TableOf(Party party) => party.Stage == Stage.Trying ? design.Entry : design.Exit;

    private bool IsAble(Party party) =>
        party.Stage is Stage.Trying or Stage.Exiting
            ? TableOf(party)[party.Line].Deeds[^1] is var wait
                && (wait.Act != Act.Sleep && party.Fields[wait.X] != 0 || wait.Act != Act.Await && party.Patience == 0)
            : party.Stage is Stage.Inside or Stage.Left;

    private bool MayTick(NaiveWorld world) =>
        options.MaxPause is not { } most
        || world.Letters.TrueForAll(letter => letter.Age < most)
            && !Array.Exists(world.Parties, party => IsAble(party) && party.Pause == most || party.Bell == -most || party.Beat == -most);

    private void Tick(NaiveWorld world)
    {
        var ageing = options.MaxPause is null ? 0 : 1;
        for (var place = 0; place < world.Letters.Count; place++)
            world.Letters[place] = world.Letters[place] with { Age = world.Letters[place].Age + ageing };
        foreach (ref var party in world.Parties.AsSpan())
        {
            party.Pause += IsAble(party) ? ageing : 0;
            party.Patience -= party.Patience > 0 ? 1 : 0;
            party.Bell -= party.Bell > 0 ? 1 : ageing;
            party.Beat -= party.Beat > 0 ? 1 : ageing;
        }
    }

    // The sort is stable, so under FIFO the letters of each pair stay in the order of sending.
    private NaiveWorld Tidied(NaiveWorld world)
    {
        foreach (ref var party in world.Parties.AsSpan())
            party.Pause = IsAble(party) ? party.Pause : 0;
        var alive = world.Letters.Where(letter => world.Parties[letter.To].Stage != Stage.Down).OrderBy(letter => (letter.From, letter.To));
        return world with
        {
            Letters = [.. options.Network == NetworkKind.Fifo ? alive : alive.ThenBy(letter => (letter.Message, letter.Age))],
        };
    }

    private void Deliver(NaiveWorld world, int place)
    {
        var letter = world.Letters[place];
        world.Letters.RemoveAt(place);
        Handle(world, letter.To, letter.From, letter.Message);
    }

    private void Ring(NaiveWorld world, int p, Word alarm)
    {
        SetAlarm(ref world.Parties[p], alarm, null);
        Handle(world, p, p, (int)alarm);
    }

    private void Handle(NaiveWorld world, int p, int from, int message) =>
        Run(world, design.Handler, 0, new(design.Processes, p, from, message));

    private void Begin(NaiveWorld world, int p)
    {
        ref var party = ref world.Parties[p];
        party.Stage = Stage.Trying;
        party.Attempts += design.Attempts is null ? 0 : 1;
        party.Ahead = world.Parties.Index().Where(each => each.Item.IsPastDoorway).Sum(each => 1 << each.Index);
        var letters = world.Letters.Count;
        Run(world, design.Doorway, 0, new(design.Processes, p));
        party.IsPastDoorway = design.MarksDoorway || world.Letters.Count > letters;
        GoOn(world, p, 0);
    }

    private void Move(NaiveWorld world, int p)
    {
        ref var party = ref world.Parties[p];
        party.Pause = 0;
        if (party.Stage == Stage.Inside)
            Withdraw(world, p, Stage.Left);
        else if (party.Stage == Stage.Left)
        {
            party.Stage = Stage.Exiting;
            GoOn(world, p, 0);
        }
        else
        {
            if (TableOf(party)[party.Line].Deeds[^1] is { Act: Act.AwaitWithin } wait)
                party.Fields = party.Fields.With(Word.Late, party.Fields[wait.X] == 0 ? 1 : 0);
            GoOn(world, p, party.Line + 1);
        }
    }

    /// <summary>Takes the entry or the exit from a line to its next wait or its end.</summary>
    private void GoOn(NaiveWorld world, int p, int line)
    {
        ref var party = ref world.Parties[p];
        var (letters, isTrying) = (world.Letters.Count, party.Stage == Stage.Trying);
        var end = Run(world, TableOf(party), line, new(design.Processes, p));
        party.IsPastDoorway |= isTrying && world.Letters.Count > letters;
        (party.Line, party.Patience) = (0, 0);
        if (end is ({ IsWait: true } wait, var at))
        {
            (party.Line, party.Patience) = (at, wait.Act == Act.Await ? 0 : (int)wait.Y);
            HasWaitedInDoorway |= isTrying && !party.IsPastDoorway;
        }
        else if (end is null && isTrying)
        {
            HasOvertaken |= party.Ahead != 0;
            (party.Stage, party.IsPastDoorway, party.Ahead) = (Stage.Inside, true, 0);
        }
        else
            Withdraw(world, p, Stage.Resting);
    }

    /// <summary>Returns the deed at which the table was left, with its line, or null if it ran to its end.</summary>
    private (Deed Deed, int Line)? Run(NaiveWorld world, Rule[] table, int line, Scope scope)
    {
        for (var lines = 0; line < table.Length && !HasRunAway; line++)
        {
            HasRunAway = ++lines > MostLinesInStep;
            foreach (var deed in scope.Admits(table[line], world.Parties[scope.Me].Fields) ? table[line].Deeds : [])
            {
                if (deed.Act == Act.Retry)
                    line = -1;
                else if (!TryToDo(world, deed, scope))
                    return (deed, line);
            }
        }

        return null;
    }

    private bool TryToDo(NaiveWorld world, Deed deed, Scope scope)
    {
        ref var party = ref world.Parties[scope.Me];
        switch (deed.Act)
        {
            case Act.Set:
                party.Fields = party.Fields.With(deed.X, scope.ValueOf(deed.Y, party.Fields));
                return true;
            case Act.Send:
                world.Letters.Add(new(scope.Me, scope.ValueOf(deed.X, party.Fields) % design.Processes, (int)deed.Y, 0));
                return true;
            case Act.Broadcast:
                foreach (var to in Enumerable.Range(0, design.Processes).Where(to => to != scope.Me))
                    world.Letters.Add(new(scope.Me, to, (int)deed.X, 0));
                return true;
            case Act.Alarm:
                SetAlarm(ref party, deed.X, deed.Y == 0 ? null : (int)deed.Y);
                return true;
            default:
                return false;
        }
    }
}

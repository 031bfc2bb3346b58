namespace Doorway.Checker;

/// <summary>Time in packed states. It does for a search what <see cref="ClockState"/> does for one execution, and a replay holds it to that.</summary>
internal sealed unsafe class PackedClock
{
    private readonly SurroundingsSystem system;
    private readonly Surroundings rules;
    private readonly BitField[] fields;
    private readonly ProcessMoves[] moves;

    /// <summary>By process, the moves of its main routine alone.</summary>
    private readonly StateSpace[] alone;

    /// <summary>The field of each shared timer, and its state once it has run out.</summary>
    private readonly (BitField Field, int RunOut)[] countdowns;

    private readonly RegisterEffect[] countingDown;
    private readonly RegisterEffect[] ageing;

    public PackedClock(Tabulator source, SurroundingsSystem system, ProcessMoves[] moves)
    {
        (this.system, rules, fields, this.moves) = (system, system.Rules, source.Layout.Fields, moves);
        var (processes, registers) = (moves.Length, system.Tables.Registers);
        alone = [.. system.Movers.Select(process => new StateSpace(source.Layout, processes, [process], null, source))];
        countdowns = Array.ConvertAll(rules.Countdowns, id => (fields[processes + id], registers[id].Holding(0)));
        countingDown = Array.ConvertAll(rules.Countdowns, id => new RegisterEffect(id, state =>
            registers[id].Holding(Math.Max(0, registers[id].Value(state) - 1))
        ));
        ageing = [.. fields.Select((_, field) => new RegisterEffect(field - processes, system.Channels.Aged))];
    }

    /// <summary>If a tick is possible, puts its changes to the processes into <paramref name="next"/>, and returns its effects on all else.</summary>
    public RegisterEffect[]? TryTick(ulong* state, ulong* next)
    {
        if (!rules.KeepsTime || !IsRunning(state) || IsHeld(state))
            return null;
        PackedState.Copy(state, next, alone[0].Words);
        for (var p = 0; p < moves.Length; p++)
        {
            if (rules.MaxPause is not null && IsAble(state, p))
                fields[system.PauseField(p)].Increment(next);
            if (StandingOf(state, p) is { IsTiming: false, DueAlarms: 0 })
                continue;
            moves[p].Take(moves[p].From(state, ProcessMoves.Tick), next);
        }

        return rules.MaxPause is null ? countingDown : [.. countingDown, .. system.Links.Select(link => ageing[link.Field])];
    }

    /// <summary>Ends the pause of the process that has moved, and of each that cannot move now.</summary>
    public void EndPauses(ulong* next, in Move move)
    {
        for (var p = 0; p < moves.Length && rules.MaxPause is not null; p++)
        {
            var pause = fields[system.PauseField(p)];
            var hasMoved = move.Choice.Mover == Mover.Process(p) && (move.Traits & MoveTraits.KeepsPause) == 0;
            if (pause.Read(next) > 0 && (hasMoved || !IsAble(next, p)))
                pause.Write(next, 0);
        }
    }

    private bool IsRunning(ulong* state)
    {
        var isRunning = false;
        for (var p = 0; p < moves.Length; p++)
            isRunning |= StandingOf(state, p).IsTiming;
        foreach (var (field, runOut) in countdowns)
            isRunning |= field.Read(state) != runOut;
        return isRunning;
    }

    private bool IsHeld(ulong* state)
    {
        if (rules.MaxPause is null)
            return false;
        foreach (var link in system.Links)
            if (system.Channels[fields[link.Field].Read(state)] is { Count: > 0 } channel && !rules.MayWait(channel.Oldest))
                return true;
        for (var p = 0; p < moves.Length; p++)
            if (StandingOf(state, p).HoldsClock || !rules.MayWait(fields[system.PauseField(p)].Read(state)) && IsAble(state, p))
                return true;
        return false;
    }

    private bool IsAble(ulong* state, int process)
    {
        if (StandingOf(state, process).MayPause)
            return false;
        var scratch = stackalloc ulong[alone[process].Words];
        var probe = new WaitProbe();
        alone[process].Expand(state, scratch, ref probe);
        return !probe.MayWait;
    }

    private Standing StandingOf(ulong* state, int process) => system.Nodes(process)[fields[process].Read(state)].Standing;

    private struct WaitProbe : ISuccessors
    {
        public bool MayWait { get; private set; }

        public void Add(ulong* next, int words, in Move move) => MayWait |= (move.Traits & MoveTraits.Waits) != 0;

        public void Found(List<Finding> findings, in Move move) => Add(null, 0, move);
    }
}

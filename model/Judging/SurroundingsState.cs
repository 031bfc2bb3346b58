using System.Numerics;

namespace Doorway.Model;

/// <summary>
/// The <see cref="Surroundings"/> of one execution. Its steps run the code of the <c>processes</c>, which must have taken every step that it
/// follows. A run's monitor therefore keeps a copy of each, and has them <see cref="Mirror"/> what the grains have done.
/// </summary>
internal sealed class SurroundingsState : MediumState
{
    private const int ClockPart = -1;

    /// <summary>In place of a sender, for the queue of a process's restart. Those of its alarms follow downwards.</summary>
    private const int OwnQueue = -1;

    private readonly Surroundings rules;
    private readonly IReadOnlyList<Automaton> processes;
    private readonly ClockState clock;

    /// <summary>The processes that have an alarm due, or are to begin again.</summary>
    private ProcessSet due;

    /// <summary>The processes that the last step may have changed.</summary>
    private ProcessSet touched;

    /// <summary>One in so many of a random schedule's steps is a fault, and one in so many of the medium's is a tick. Each schedule has its own.</summary>
    private (int Fault, int Tick)? odds;

    public SurroundingsState(Surroundings rules, IReadOnlyList<Automaton> processes, Memory memory)
        : base(rules)
    {
        (this.rules, this.processes) = (rules, processes);
        Network = new(rules.Kind);
        clock = new(rules, processes, memory, Network);
        foreach (var (from, to, message) in rules.InFlight)
            Network.Add(from, to, message);
        touched = ProcessSet.All(processes.Count);
        Settle();
    }

    public NetworkState Network { get; }

    /// <summary>What has happened so far.</summary>
    public Traffic Traffic { get; private set; }

    public bool IsClockRunning => clock.IsRunning;

    public override bool IsIdle => Network.Busy.Count == 0 && due.IsEmpty && !clock.IsRunning;

    public override bool HasFaulted => Traffic.Lost + Traffic.Duplicated + Traffic.Crashes > 0;

    public override IEnumerable<MediumQueue> ReadyQueues =>
        [
            .. from pair in Network.Busy
            let channel = Network[pair.From, pair.To]
            from place in Enumerable.Range(0, channel.Count).Where(channel.MayDeliver)
            select QueueOf(pair.From, pair.To, channel[place]),
            .. due.ToArray().SelectMany(DueSteps).Select(QueueOf),
            .. MayTake(new OutsideStep(EventKind.Tick).Choice) ? [new MediumQueue(ClockPart, 0)] : Array.Empty<MediumQueue>(),
        ];

    public override bool MayTake(Choice step) => CanTake(step) && ExcessOf(OutsideStep.Of(step)) is null;

    public override bool CanTake(Choice step)
    {
        var (kind, p, number, peer) = OutsideStep.Of(step);
        if (p >= processes.Count || peer >= processes.Count || p != step.Process)
            return false;
        var standing = processes[p].Standing;
        return kind switch
        {
            EventKind.Receive or EventKind.ReceiveCopy => standing.Listens && Network[peer, p].MayDeliver(number),
            EventKind.Lose => Network[peer, p].MayLose(number),
            EventKind.Alarm => number is >= 0 and < Timers.MostAlarms && (standing.DueAlarms >> number & 1) != 0,
            EventKind.Tick => clock.IsRunning,
            EventKind.Crash => !standing.IsDown,
            EventKind.Restart => standing.IsDown && rules.Restarts,
            _ => false,
        };
    }

    public override Choice? AnyStep(Rng rng)
    {
        var others = Network.Busy.Count + due.Count;
        var tick = new OutsideStep(EventKind.Tick).Choice;
        if (rules.KeepsTime && (others == 0 || rng.OneIn(Odds(rng).Tick)) && MayTake(tick))
            return tick;
        if (others == 0)
            return null;
        var pick = rng.Below(others);
        if (pick >= Network.Busy.Count)
        {
            var steps = DueSteps(due.At(pick - Network.Busy.Count)).ToList();
            return steps[rng.Below(steps.Count)].Choice;
        }

        var heard = processes[Network.Busy[pick].To].Listens ? pick : Network.Busy.FindIndex(pair => processes[pair.To].Listens);
        return heard < 0 ? null : AnyMessage(EventKind.Receive, Network.Busy[heard], rng);
    }

    public override Choice? AnyFault(Rng rng)
    {
        if (rules.Losses + rules.Duplicates + rules.Crashes == 0 || !rng.OneIn(Odds(rng).Fault))
            return null;
        List<Choice> faults = [];
        if (processes[rng.Below(processes.Count)] is { Standing.MayCrash: true } victim)
            faults.Add(new OutsideStep(EventKind.Crash, victim.Id).Choice);
        foreach (var kind in Network.Busy.Count > 0 ? [EventKind.Lose, EventKind.ReceiveCopy] : Array.Empty<EventKind>())
            faults.Add(AnyMessage(kind, Network.Busy[rng.Below(Network.Busy.Count)], rng));
        faults.RemoveAll(fault => !MayTake(fault));
        return faults.Count == 0 ? null : faults[rng.Below(faults.Count)];
    }

    public override Span<Event> Take(Choice step)
    {
        var outside = OutsideStep.Of(step);
        var (kind, p, number, peer) = outside;
        Excess ??= ExcessOf(outside);
        if (kind == EventKind.Tick)
            clock.Tick();
        var events = kind switch
        {
            EventKind.Tick => new[] { Event.OfNote(kind, 0) },
            EventKind.Lose => Network[peer, p][number].Spell(kind, p, peer),
            EventKind.Receive or EventKind.ReceiveCopy => processes[p].Undergo(new(EventKind.Receive, peer, Network[peer, p][number])),
            _ => processes[p].Undergo(new(kind, number)),
        };
        (events[0].Kind, events[0].Value) = (kind, number);
        events[^1].Traits |= EventTraits.EndsStep;
        return events;
    }

    /// <summary>
    /// Has the processes take a step that others of the same code have taken, and returns it as it is to be judged. The result is empty if they
    /// cannot, or do something else.
    /// </summary>
    public Span<Event> Mirror(Span<Event> logged)
    {
        var action = logged[Event.ActionOf(logged)];
        if (action.Kind is EventKind.Lost or EventKind.Reset)
            return logged;
        if (!OutsideStep.IsKind(action.Kind))
            return !processes[action.Process].IsStopped && Event.AreAlike(processes[action.Process].Repeat(logged), logged) ? logged : [];

        // Only the merged order tells which place a message had.
        var step = new OutsideStep(action.Kind, action.Process, (int)action.Value);
        if (step.IsOfMessage)
            step = step with { Peer = action.Peer, Number = Network[action.Peer, action.Process].PlaceOf(Message.In(logged)) };
        if (step.Number < 0 || !CanTake(step.Choice))
            return [];
        var own = Take(step.Choice);
        return action.IsPlatforms || Event.AreAlike(own[1..], logged[1..]) ? own : [];
    }

    public override MediumQueue QueueOf(ReadOnlySpan<Event> step) =>
        step[0].Kind switch
        {
            EventKind.Tick => new(ClockPart, 0),
            EventKind.Alarm or EventKind.Restart => QueueOf(new OutsideStep(step[0].Kind, step[0].Process, (int)step[0].Value)),
            _ => QueueOf(step[0].Peer, step[0].Process, Message.In(step)),
        };

    public override bool TryFollow(Span<Event> step)
    {
        ref readonly var action = ref step[Event.ActionOf(step)];
        int p = action.Process;
        touched = action.Kind == EventKind.Tick ? ProcessSet.All(processes.Count) : ProcessSet.Of(p);
        Traffic = Traffic.After(action.Kind);
        if (action.Kind is EventKind.Receive or EventKind.Lose)
            Network.Remove(action.Peer, p, (int)action.Value);
        else if (action.Kind == EventKind.Crash)
            Network.DropAllTo(p);
        else if (!action.IsOfMedium && rules.EndsPause(step))
            clock.EndPause(p);
        for (var k = 0; k < step.Length; k++)
        {
            if (step[k].Kind != EventKind.Send)
                continue;
            Traffic = Traffic.After(EventKind.Send);
            if (!processes[step[k].Peer].IsDown)
                Network.Add(p, step[k].Peer, Message.In(step[k..]));
        }

        return true;
    }

    public override void Settle()
    {
        clock.Settle();
        (Waiting, due) = (Waiting.Except(touched), due.Except(touched));
        foreach (var p in touched)
        {
            var process = processes[p];
            if (process.IsHeld)
                Waiting = Waiting.With(p);
            if (process.IsDown ? rules.Restarts : process.Listens && process.Timers?.Due > 0)
                due.Add(p);
        }
    }

    public override void Save(List<long> state)
    {
        Network.Save(state);
        clock.Save(state);
        state.AddRange(Traffic.Lost, Traffic.Duplicated, Traffic.Crashes);
    }

    private static MediumQueue QueueOf(OutsideStep own) =>
        new(own.Process, own.Kind == EventKind.Restart ? OwnQueue : OwnQueue - 1 - own.Number);

    // A FIFO channel is fair to each message if it is fair to its head, whichever that is.
    private MediumQueue QueueOf(int from, int to, Message message) => new(to, from, rules.Kind == NetworkKind.Fifo ? null : message);

    private IEnumerable<OutsideStep> DueSteps(int process)
    {
        if (processes[process].IsDown)
            yield return new(EventKind.Restart, process);
        for (var alarms = processes[process].Standing.DueAlarms; alarms != 0; alarms &= alarms - 1)
            yield return new(EventKind.Alarm, process, BitOperations.TrailingZeroCount(alarms));
    }

    private Choice AnyMessage(EventKind kind, (int From, int To) pair, Rng rng) =>
        new OutsideStep(kind, pair.To, Network[pair.From, pair.To].AnyPlace(rng), pair.From).Choice;

    private (int Fault, int Tick) Odds(Rng rng) => odds ??= (2 << rng.Below(11), 1 << rng.Below(5));

    private string? ExcessOf(OutsideStep step) =>
        step.Kind switch
        {
            EventKind.Lose when Traffic.Lost >= rules.Losses => $"more messages were lost than --losses {rules.Losses} allows",
            EventKind.ReceiveCopy when Traffic.Duplicated >= rules.Duplicates =>
                $"more messages came twice than --duplicates {rules.Duplicates} allows",
            EventKind.Crash when Traffic.Crashes >= rules.Crashes =>
                $"process {step.Process} crashed, which is one crash more than --crashes {rules.Crashes} allows",
            EventKind.Tick when clock.Obstacle is { } obstacle =>
                $"{obstacle} for {Names.Count(rules.MaxPause!.Value + 1, "tick")}, which is more than --max-pause {rules.MaxPause} allows",
            _ => null,
        };
}

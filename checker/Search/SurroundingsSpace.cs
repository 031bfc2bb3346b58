using System.Numerics;
using System.Runtime.CompilerServices;

namespace Doorway.Checker;

/// <summary>
/// The successor function of a protocol with <see cref="Surroundings"/>. The main routines move as in any <see cref="StateSpace"/>, and this adds
/// what befalls them: deliveries, losses, alarms, crashes and restarts, and by way of a <see cref="PackedClock"/> ticks.
/// </summary>
internal sealed unsafe class SurroundingsSpace : ISuccessorFunction
{
    /// <summary>How many states ahead the hops are fetched.</summary>
    private const int Lookahead = 3;

    private readonly SurroundingsSystem system;
    private readonly Surroundings rules;
    private readonly StateSpace main;
    private readonly BitField[] fields;
    private readonly ProcessMoves[] moves;
    private readonly PackedClock clock;

    /// <summary>Whether anything but deliveries can befall a process.</summary>
    private readonly bool isEventful;

    public SurroundingsSpace(Tabulator source, SurroundingsSystem system)
    {
        (this.system, rules, main, fields) = (system, system.Rules, source.Space, source.Layout.Fields);
        moves = [.. system.Movers.Select(process => new ProcessMoves(source, system, process))];
        clock = new(source, system, moves);
        isEventful = rules.KeepsTime || rules.Losses + rules.Duplicates + rules.Crashes > 0;
        Words = main.Words;
    }

    public int Words { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Expand<T>(ulong* state, ulong* next, ref T successors)
        where T : struct, ISuccessors
    {
        if (isEventful)
        {
            var tidier = new Tidier<T>(this, successors);
            ExpandAll(state, next, ref tidier);
            successors = tidier.Inner;
            return;
        }

        MoveAndDeliver(state, next, Words, ref successors);
    }

    public void ExpandRange<T>(Shard shard, int from, int to, ref T successors)
        where T : struct, IRangeSuccessors
    {
        if (Words == 2 && !isEventful)
            ExpandRange<T, TwoWords>(shard, from, to, ref successors);
        else if (Words == 3 && !isEventful)
            ExpandRange<T, ThreeWords>(shard, from, to, ref successors);
        else
            ExpandRange<T, AnyWords>(shard, from, to, ref successors);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void ExpandRange<T, TWidth>(Shard shard, int from, int to, ref T successors)
        where T : struct, IRangeSuccessors
        where TWidth : struct, IWidth
    {
        var words = TWidth.Of(Words);
        var next = stackalloc ulong[words];
        for (var position = from; position < to; position++)
        {
            if (position + 2 * Lookahead < to)
                foreach (var process in moves)
                {
                    process.PrefetchHead(shard[position + 2 * Lookahead]);
                    process.PrefetchHops(shard[position + Lookahead]);
                }

            var state = shard[position];
            successors.MoveTo(position);
            if (!successors.Wants(state))
                continue;
            if (typeof(TWidth) == typeof(AnyWords))
                Expand(state, next, ref successors);
            else
                MoveAndDeliver(state, next, words, ref successors);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Choice ChoiceOf(int part, OutsideStep step) => step.Choice with { Process = part };

    private void ExpandAll<T>(ulong* state, ulong* next, ref T successors)
        where T : struct, ISuccessors
    {
        MoveAndDeliver(state, next, Words, ref successors);
        for (var p = 0; p < moves.Length; p++)
        {
            var standing = StandingOf(state, p);
            var own = SurroundingsSystem.OwnPart(p);
            for (var due = standing.DueAlarms; due != 0; due &= due - 1)
            {
                var alarm = BitOperations.TrailingZeroCount(due);
                Befall(state, next, new(EventKind.Alarm, p, alarm), own, ProcessMoves.FirstAlarm - alarm, ref successors);
            }

            if (standing.IsDown && rules.Restarts)
                Befall(state, next, new(EventKind.Restart, p), own, ProcessMoves.Restart, ref successors);
        }

        if (clock.TryTick(state, next) is { } effects)
        {
            var tick = ChoiceOf(SurroundingsSystem.ClockPart, new(EventKind.Tick));
            main.Complete(new() { Effects = effects, Choice = tick }, state, next, Words, ref successors);
        }

        Fail(state, next, ref successors);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MoveAndDeliver<T>(ulong* state, ulong* next, int words, ref T successors)
        where T : struct, ISuccessors
    {
        for (var p = 0; p < moves.Length; p++)
        {
            var hop = moves[p].From(state, ProcessMoves.Main);
            if (hop.Output >= 0)
            {
                PackedState.Copy(state, next, words);
                main.Complete(moves[p].Take(hop, next), state, next, words, ref successors);
            }
            else if (hop == Hop.Varies)
                main.ExpandOne(p, state, next, ref successors);
        }

        Departure only;
        foreach (ref readonly var link in system.Links.AsSpan())
        {
            ref readonly var field = ref fields[link.Field];
            var channel = field.Read(state);
            if (channel == ChannelTable.Empty)
                continue;
            var receiver = moves[link.To];
            foreach (var (place, message, after) in system.Channels.Deliveries(channel, out only))
            {
                var hop = receiver.From(state, ProcessMoves.KeyOf(message, link.From));
                if (hop.Output < 0)
                    continue;
                PackedState.Copy(state, next, words);
                next[field.Word] ^= field.Change(channel, after);
                ref readonly var move = ref receiver.Take(hop, next);
                if (place == 0)
                    main.Complete(move, state, next, words, ref successors);
                else
                    Complete(move, ChoiceOf(link.Part, new(EventKind.Receive, link.To, place, link.From)), state, next, ref successors);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Complete<T>(in Move move, Choice choice, ulong* state, ulong* next, ref T successors)
        where T : struct, ISuccessors => main.Complete(move with { Choice = choice }, state, next, Words, ref successors);

    /// <summary>The faults that the scenario still allows.</summary>
    private void Fail<T>(ulong* state, ulong* next, ref T successors)
        where T : struct, ISuccessors
    {
        const int Part = SurroundingsSystem.FaultPart;
        for (var p = 0; p < moves.Length && fields[system.CrashField].Read(state) < rules.Crashes; p++)
            if (StandingOf(state, p).MayCrash)
                Befall(state, next, new(EventKind.Crash, p), Part, ProcessMoves.Crash, ref successors);
        foreach (var (from, to, field, _) in system.Links)
        {
            var channel = fields[field].Read(state);
            foreach (
                var (place, message, _) in fields[system.DuplicateField].Read(state) < rules.Duplicates
                    ? system.Channels.Deliveries(channel)
                    : []
            )
                Befall(state, next, new(EventKind.ReceiveCopy, to, place, from), Part, ProcessMoves.KeyOf(message, from), ref successors);
            foreach (var (place, _, after) in fields[system.LossField].Read(state) < rules.Losses ? system.Channels.Losses(channel) : [])
            {
                PackedState.Copy(state, next, Words);
                fields[field].Write(next, after);
                fields[system.LossField].Increment(next);
                successors.Add(next, Words, new() { Choice = ChoiceOf(Part, new(EventKind.Lose, to, place, from)) });
            }
        }
    }

    private void Befall<T>(ulong* state, ulong* next, OutsideStep step, int part, int key, ref T successors)
        where T : struct, ISuccessors
    {
        var hop = moves[step.Process].From(state, key);
        if (hop == Hop.None)
            return;
        PackedState.Copy(state, next, Words);
        if (part == SurroundingsSystem.FaultPart)
            fields[step.Kind == EventKind.Crash ? system.CrashField : system.DuplicateField].Increment(next);
        Complete(moves[step.Process].Take(hop, next), ChoiceOf(part, step), state, next, ref successors);
    }

    private Standing StandingOf(ulong* state, int process) => system.Nodes(process)[fields[process].Read(state)].Standing;

    /// <summary>Applies to a successor the rules that no single move knows of: messages to a crashed process vanish, and pauses end.</summary>
    private void Tidy(ulong* next, in Move move)
    {
        foreach (var link in fields[system.CrashField].Read(next) > 0 ? system.Links : [])
            if (StandingOf(next, link.To).IsDown)
                fields[link.Field].Write(next, ChannelTable.Empty);
        clock.EndPauses(next, move);
    }

    private struct Tidier<T>(SurroundingsSpace space, T inner) : ISuccessors
        where T : struct, ISuccessors
    {
        public T Inner = inner;

        public void Add(ulong* next, int words, in Move move)
        {
            space.Tidy(next, move);
            Inner.Add(next, words, move);
        }

        public void Found(List<Finding> findings, in Move move) => Inner.Found(findings, move);
    }
}

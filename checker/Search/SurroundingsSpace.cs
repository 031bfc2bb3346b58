using System.Numerics;
using System.Runtime.CompilerServices;

namespace Doorway.Checker;

/// <summary>
/// The successor function of a protocol with <see cref="Surroundings"/>. The main routines move as in any <see cref="StateSpace"/>, and this adds
/// what befalls them: deliveries, losses, alarms, crashes and restarts, and by way of a <see cref="PackedClock"/> ticks.
/// </summary>
internal sealed unsafe class SurroundingsSpace : ISuccessorFunction
{
    private readonly SurroundingsSystem system;
    private readonly Surroundings rules;
    private readonly StateSpace main;
    private readonly BitField[] fields;
    private readonly StimulusMoves[] moves;
    private readonly PackedClock clock;

    /// <summary>Whether anything but deliveries can befall a process.</summary>
    private readonly bool isEventful;

    public SurroundingsSpace(Tabulator source, SurroundingsSystem system)
    {
        (this.system, rules, main, fields) = (system, system.Rules, source.Space, source.Layout.Fields);
        moves = [.. system.Movers.Select(process => new StimulusMoves(source, system, process))];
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

        main.Expand(state, next, Words, ref successors);
        Deliver(state, next, ref successors);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ExpandRange<T>(Shard shard, int from, int to, ref T successors)
        where T : struct, IRangeSuccessors
    {
        var next = stackalloc ulong[Words];
        for (var position = from; position < to; position++)
        {
            successors.MoveTo(position);
            if (successors.Wants(shard[position]))
                Expand(shard[position], next, ref successors);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Choice ChoiceOf(int part, OutsideStep step) => step.Choice with { Process = part };

    private void ExpandAll<T>(ulong* state, ulong* next, ref T successors)
        where T : struct, ISuccessors
    {
        main.Expand(state, next, ref successors);
        Deliver(state, next, ref successors);
        for (var p = 0; p < moves.Length; p++)
        {
            var standing = StandingOf(state, p);
            var own = SurroundingsSystem.OwnPart(p);
            for (var due = standing.DueAlarms; due != 0; due &= due - 1)
            {
                var alarm = BitOperations.TrailingZeroCount(due);
                Befall(state, next, new(EventKind.Alarm, p, alarm), own, StimulusMoves.FirstAlarm - alarm, ref successors);
            }

            if (standing.IsDown && rules.Restarts)
                Befall(state, next, new(EventKind.Restart, p), own, StimulusMoves.Restart, ref successors);
        }

        if (clock.TryTick(state, next) is { } effects)
        {
            var tick = ChoiceOf(SurroundingsSystem.ClockPart, new(EventKind.Tick));
            main.Complete(new() { Effects = effects, Choice = tick }, state, next, ref successors);
        }

        Fail(state, next, ref successors);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Deliver<T>(ulong* state, ulong* next, ref T successors)
        where T : struct, ISuccessors
    {
        foreach (ref readonly var link in system.Links.AsSpan())
        {
            ref readonly var field = ref fields[link.Field];
            var channel = field.Read(state);
            if (channel == ChannelTable.Empty)
                continue;
            foreach (var (place, message, after) in system.Channels.Deliveries(channel))
            {
                if (moves[link.To].Of(fields[link.To].Read(state), StimulusMoves.KeyOf(message, link.From)) is not { } known)
                    continue;
                PackedState.Copy(state, next, Words);
                next[known.Move.NodeWord] ^= known.Move.NodeChange;
                next[field.Word] ^= field.Change(channel, after);
                var choice = ChoiceOf(link.Part, new(EventKind.Receive, link.To, place, link.From));
                main.Complete(known.Move with { Choice = choice }, state, next, ref successors);
            }
        }
    }

    /// <summary>The faults that the scenario still allows.</summary>
    private void Fail<T>(ulong* state, ulong* next, ref T successors)
        where T : struct, ISuccessors
    {
        const int Part = SurroundingsSystem.FaultPart;
        for (var p = 0; p < moves.Length && fields[system.CrashField].Read(state) < rules.Crashes; p++)
            if (StandingOf(state, p).MayCrash)
                Befall(state, next, new(EventKind.Crash, p), Part, StimulusMoves.Crash, ref successors);
        foreach (var (from, to, field, _) in system.Links)
        {
            var channel = fields[field].Read(state);
            foreach (
                var (place, message, _) in fields[system.DuplicateField].Read(state) < rules.Duplicates
                    ? system.Channels.Deliveries(channel)
                    : []
            )
                Befall(state, next, new(EventKind.ReceiveCopy, to, place, from), Part, StimulusMoves.KeyOf(message, from), ref successors);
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
        if (moves[step.Process].Of(fields[step.Process].Read(state), key) is not { Move: var move })
            return;
        PackedState.Copy(state, next, Words);
        next[move.NodeWord] ^= move.NodeChange;
        if (part == SurroundingsSystem.FaultPart)
            fields[step.Kind == EventKind.Crash ? system.CrashField : system.DuplicateField].Increment(next);
        main.Complete(move with { Choice = ChoiceOf(part, step) }, state, next, ref successors);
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

using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Doorway.Checker;

/// <summary>Which steps a <see cref="LapCounter"/> counts.</summary>
internal enum Laps
{
    /// <summary>All of the waiter's own steps, whether or not the others move.</summary>
    OwnSteps,

    /// <summary>Each of the three kinds, once for each fair round.</summary>
    All,

    /// <summary>
    /// The operations that others complete, once for each fair round, whatever the waiter does in between. That is enough where the bounds
    /// limit nothing else, and a process with a handler needs it: it takes irreversible steps for as long as the others talk to it.
    /// </summary>
    Operations,
}

/// <summary>
/// Measures how long a wait can last in a subgraph that has no fair cycle, as a longest path through its components.
/// <para>
/// Call a step irreversible if it leaves its component. No component is fair, so every fair round, in which each process that must
/// move does, has such a step. In an endless wait some process therefore takes endlessly many, and one of three things is true: it is
/// the waiter, and takes them at one line; or the waiter takes no more, and the other takes them at one line within one operation; or
/// the waiter takes no more, and the other completes operations in between. There is a counter for each of those cases. A lap is a
/// fair round, and then a step of that counter's kind. So an endless wait drives some counter beyond any number, while spinning,
/// which changes nothing, adds to none.
/// </para>
/// </summary>
internal sealed class LapCounter
{
    /// <summary>A fault ends an operation as surely as its completion does.</summary>
    private const MoveTraits EndsOperation = MoveTraits.Completes | MoveTraits.Fault;

    private static readonly int Lanes = Vector<ushort>.Count;

    private readonly StateGraph graph;
    private readonly Components<Subgraph, Arc> components;
    private readonly int? waiter;
    private readonly Laps laps;
    private readonly int processes;
    private readonly CodeLoops[] loops;

    /// <summary>A counter without a line is that of its mover's operations.</summary>
    private readonly List<(int Mover, Line? Line)> counters = [];

    /// <summary>By process and node, the counter of its line, or -1.</summary>
    private readonly int[][] counterAt;

    /// <summary>By process, the counter of its operations, or -1.</summary>
    private readonly int[] counterOfOperations;

    /// <summary>A round has a turn for each process and each part of the medium, in order.</summary>
    private readonly int turns;

    private readonly ClockFormat format;

    /// <summary>How many vectors hold the clocks of all counters.</summary>
    private readonly int width;

    /// <summary>By the waiter's node and by counter, the most steps counted.</summary>
    private readonly int[,] most;

    /// <summary>
    /// By the waiter's node and by counter, the most steps counted in the waits that end because the counter's mover is cut off.
    /// </summary>
    private readonly int[,] mostAtCutOff;

    public LapCounter(StateGraph graph, Components<Subgraph, Arc> components, CodeLoops[] loops, int? waiter, Laps laps)
    {
        this.laps = laps;
        var isFair = laps != Laps.OwnSteps;
        (this.graph, this.components, this.loops, this.waiter) = (graph, components, loops, waiter);
        var tables = graph.Tables.Processes;
        processes = tables.Length;
        foreach (var p in Enumerable.Range(0, processes).Where(p => isFair || p == waiter))
        {
            if (laps != Laps.Operations)
                counters.AddRange(loops[p].Lines.Select(line => (p, (Line?)line)));
            if (p != waiter)
                counters.Add((p, null));
        }

        counterAt = [.. tables.Select((table, p) => table.Nodes.Select(node => counters.IndexOf((p, Line.Of(node)))).ToArray())];
        counterOfOperations = [.. tables.Select((_, p) => counters.IndexOf((p, null)))];
        turns = isFair ? processes + graph.Medium.Parts : 0;
        format = new(turns);
        width = (counters.Count + Lanes - 1) / Lanes;
        most = new int[waiter is { } own ? tables[own].Nodes.Count : 1, counters.Count];
        mostAtCutOff = (int[,])most.Clone();
    }

    public void AddTo(Waits waits)
    {
        if (counters.Count > 0)
            Count();
        waits.Measure(loops);
        AddTo(waits, most, isCutOff: false);
        AddTo(waits, mostAtCutOff, isCutOff: true);
    }

    private void AddTo(Waits waits, int[,] counted, bool isCutOff)
    {
        for (var node = 0; node < counted.GetLength(0); node++)
        {
            var at = waiter is { } own ? Line.Of(graph.Tables.Processes[own].Nodes[node]).Site : default;
            foreach (var (counter, (mover, turn)) in counters.Index().Where(each => counted[node, each.Index] > 1))
            {
                Wait[]? ceilings = turn is { } line && loops[mover].PassesOf(line) is not null ? [new Passes(mover, line, isCutOff)] : null;
                waits.Add(new LappedWait(waiter, at, mover, turn, isCutOff), Enumerable.Range(1, counted[node, counter] - 1), ceilings);
            }
        }
    }

    /// <summary>All bits set in the clocks of the counters that pass a test.</summary>
    private Vector<ushort>[] Select(Predicate<(int Mover, Line? Line)> test)
    {
        var mask = new Vector<ushort>[width];
        var lanes = MemoryMarshal.Cast<Vector<ushort>, ushort>(mask.AsSpan());
        for (var counter = 0; counter < counters.Count; counter++)
            lanes[counter] = test(counters[counter]) ? ushort.MaxValue : default;
        return mask;
    }

    // Each component comes after all that it leads to, so going backwards visits it after every way into it.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Count()
    {
        var size = (long)components.Count * width;
        graph.Tables.Budget.Require(size * Lanes * sizeof(ushort));
        var clocks =
            size <= Array.MaxLength ? new Vector<ushort>[size] : throw new LimitException("the search has as many states as it can number");
        var all = Select(_ => true);
        var notAwaitingOperationOf = Enumerable.Range(0, processes).Select(p => Select(counter => counter != (p, null))).ToArray();
        var keptByCompletionOf = Enumerable
            .Range(0, processes)
            .Select(p => Select(counter => counter.Mover != p || counter.Line is null))
            .ToArray();
        var keptByWaiter = Select(counter => counter.Mover == waiter || laps == Laps.Operations);

        // The step that a line's counter counts is its mover's turn too, or it would count only every other one.
        var atLinesOf = Enumerable
            .Range(0, turns)
            .Select(turn => Select(counter => counter.Mover == turn && counter.Line is not null))
            .ToArray();
        var after = new Vector<ushort>[width];
        var part = components.Graph;
        for (var component = components.Count - 1; component >= 0; component--)
        {
            // Within a component the turns pass freely, up to one that needs a step out of it.
            var here = clocks.AsSpan(component * width, width);
            var (held, heldParts, completing) = Survey(component);
            foreach (ref var some in here)
                some = Vector.Max(some, new Vector<ushort>((ushort)turns));
            for (var turn = 0; turn < turns; turn++)
            {
                var passing =
                    (turn < processes ? held.Contains(turn) : heldParts.Contains(turn - processes)) ? atLinesOf[turn]
                    : turn >= processes || completing.Contains(turn) ? all
                    : notAwaitingOperationOf[turn];
                PassTurn(here, turn, passing);
            }

            foreach (var state in components[component])
            foreach (var arc in graph.From(state))
            {
                if (!part.Admits(state, arc) || components.IsInner(state, arc))
                    continue;
                var (number, isOfMedium) = arc.Mover;
                var completes = arc.Has(EndsOperation);
                here.CopyTo(after);
                if (turns > 0)
                    PassTurn(
                        after,
                        isOfMedium ? processes + number : number,
                        isOfMedium || completes ? all : notAwaitingOperationOf[number]
                    );

                // A tick or a fault is nobody's step, so it is not counted, and ends no count.
                var owner = isOfMedium ? graph.Medium.ProcessOf(number) : number;
                if (owner is { } mover)
                {
                    CountStep(after, state, counterAt[mover][graph.NodeOf(state, mover)]);
                    CountStep(after, state, counterOfOperations[mover]);
                    if (arc.Has(MoveTraits.CutOff) && !completes)
                        RecordCutOff(after, state, mover);
                }

                if (!part.States[arc.Target])
                    continue;
                var kept =
                    owner is null ? all
                    : owner == waiter ? keptByWaiter
                    : completes ? keptByCompletionOf[owner.Value]
                    : all;
                var there = clocks.AsSpan(components.Of(arc.Target) * width, width);
                for (var k = 0; k < width; k++)
                    there[k] = Vector.Max(there[k], after[k] & kept[k]);
            }
        }
    }

    /// <summary>
    /// The processes and the parts of the medium that must move and cannot within the component, and the processes that can complete an
    /// operation in it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (ProcessSet Held, ProcessSet HeldParts, ProcessSet Completing) Survey(int component)
    {
        var states = components[component];
        var held = graph.MustMove(states[0]);
        var heldParts = graph.Medium.Busy(states[0]);

        // Unlike a process, a part can cease to be owed a step without taking one, as an alarm does that is set anew.
        for (var k = 1; k < states.Length && !heldParts.IsEmpty; k++)
            heldParts = new(heldParts.Bits & graph.Medium.Busy(states[k]).Bits);
        var completing = new ProcessSet();
        foreach (var state in states)
        foreach (var arc in graph.From(state))
        {
            if (states.Length == 1 && arc.Target != state || !components.IsInner(state, arc))
                continue;
            if (arc.Mover.IsPart)
                heldParts.Remove(arc.Mover.Number);
            else
                held.Remove(arc.Mover.Number);
            if (arc.Has(EndsOperation))
                completing.Add(arc.Mover.Number);
        }

        return (held, heldParts, completing);
    }

    /// <summary>Moves on those clocks <paramref name="among"/> some that are at this turn.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void PassTurn(Span<Vector<ushort>> clocks, int turn, Vector<ushort>[] among)
    {
        for (var k = 0; k < clocks.Length; k++)
        {
            var areAtTurn = Vector.Equals(clocks[k] & new Vector<ushort>(format.TurnMask), new Vector<ushort>((ushort)turn));
            clocks[k] += areAtTurn & among[k] & Vector<ushort>.One;
        }
    }

    // A clock that is full stays so. Its count is then above any bound, which is doubt enough.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CountStep(Span<Vector<ushort>> clocks, int state, int counter)
    {
        if (counter < 0)
            return;
        ref var clock = ref MemoryMarshal.Cast<Vector<ushort>, ushort>(clocks)[counter];
        if (format.TurnsOf(clock) != turns || format.IsFull(clock))
            return;
        clock = format.AfterStep(clock);
        Record(most, state, counter, clock);
    }

    private void RecordCutOff(Span<Vector<ushort>> clocks, int state, int mover)
    {
        for (var counter = 0; counter < counters.Count; counter++)
            if (counters[counter].Mover == mover && counters[counter].Line is not null)
                Record(mostAtCutOff, state, counter, MemoryMarshal.Cast<Vector<ushort>, ushort>(clocks)[counter]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Record(int[,] records, int state, int counter, ushort clock)
    {
        ref var record = ref records[waiter is { } own ? graph.NodeOf(state, own) : 0, counter];
        record = Math.Max(record, format.StepsOf(clock));
    }

    /// <summary>
    /// A counter's clock has its steps so far in the high bits, and in the low bits the turns that have passed since the last. So the
    /// greater of two clocks is the later, and a vector compares many at once.
    /// </summary>
    private readonly struct ClockFormat(int turns)
    {
        private readonly int turnBits = turns == 0 ? 0 : BitOperations.Log2((uint)turns) + 1;

        public ushort TurnMask => (ushort)((1 << turnBits) - 1);

        public int TurnsOf(ushort clock) => clock & TurnMask;

        public int StepsOf(ushort clock) => clock >> turnBits;

        public bool IsFull(ushort clock) => (clock | TurnMask) == ushort.MaxValue;

        /// <summary>The clock with one step more, and no turn since.</summary>
        public ushort AfterStep(ushort clock) => (ushort)((clock | TurnMask) + 1);
    }
}

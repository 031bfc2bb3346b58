using System.Runtime.CompilerServices;

namespace Doorway.Checker;

/// <summary>The successor function of a protocol's tables. It runs on packed words, and turns to its source only for what is new.</summary>
internal sealed unsafe class StateSpace(StateLayout layout, int processes, int[] movers, Orbits? orbits, IMoveSource source)
    : ISuccessorFunction
{
    private static readonly Place Unknown = new(0, 0, TransitionSystem.NoRegister, default, null);

    private readonly BitField[] fields = layout.Fields;
    private readonly BitField monitorField = layout.Monitors;
    private readonly Lane[] lanes = Array.ConvertAll(movers, p => new Lane(p, layout.Fields[p]));
    private readonly Memo<StrongBox<int>>[] swapped =
    [
        .. Enumerable.Range(0, orbits?.FirstFlip ?? 0).Select(_ => new Memo<StrongBox<int>>()),
    ];

    /// <summary>Where only values flip: for each flip a field, and those of its values at which the flip is surely not applied.</summary>
    private readonly (BitField Field, bool[] IsLeast)[]? pivots = orbits is not { Classes: [] }
        ? null
        :
        [
            .. from pivot in orbits.Pivots()
            let first = orbits!.Offsets[pivot.Part]
            select (
                layout.Fields[pivot.Part],
                pivot.Map[first..orbits!.Offsets[pivot.Part + 1]].Select((image, value) => image > first + value).ToArray()
            ),
        ];
    private bool refines = orbits is not null;

    public int Words { get; } = layout.Words;

    /// <summary>Set when the source had no answer. The successors that follow are then worthless.</summary>
    public bool LacksAnswer { get; set; }

    /// <summary>If set, successors outside it are left out.</summary>
    public Shard? Within
    {
        get;
        set
        {
            field = value;
            refines = true;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Expand<T>(ulong* state, ulong* next, ref T successors)
        where T : struct, ISuccessors => Expand(state, next, Words, ref successors);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ExpandRange<T>(Shard shard, int from, int to, ref T successors)
        where T : struct, IRangeSuccessors
    {
        var words = Words;
        var next = stackalloc ulong[words];

        // The fields of a local copy can stay in the processor's registers.
        var taker = successors;
        for (var position = from; position < to; position++)
        {
            var state = shard[position];
            taker.MoveTo(position);
            if (!taker.Wants(state))
                continue;

            // With a constant width the compiler drops every inner loop.
            if (words == 1)
                Expand(state, next, 1, ref taker);
            else
                Expand(state, next, words, ref taker);
        }

        successors = taker;
    }

    /// <summary><paramref name="next"/> is room for one state, and <paramref name="words"/> is <see cref="Words"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Expand<T>(ulong* state, ulong* next, int words, ref T successors)
        where T : struct, ISuccessors
    {
        foreach (ref var lane in lanes.AsSpan())
            Expand(ref lane, state, next, words, ref successors);
    }

    /// <summary>The moves of one of the movers alone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void ExpandOne<T>(int mover, ulong* state, ulong* next, ref T successors)
        where T : struct, ISuccessors => Expand(ref lanes[mover], state, next, Words, ref successors);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Expand<T>(ref Lane lane, ulong* state, ulong* next, int words, ref T successors)
        where T : struct, ISuccessors
    {
        var node = lane.Field.Read(state);
        var known = lane.Places;
        var place = ((uint)node < (uint)known.Length ? known[node] : null) ?? NewPlace(ref lane, node);
        for (Place? after; place is not null; place = after)
        {
            after = place.Next;
            var registerState = place.RegisterField.Read(state);
            foreach (ref readonly var move in (place.Moves.Find(registerState) ?? Tabulate(place, registerState)).AsSpan())
            {
                if (words == 1)
                    *next = *state ^ move.NodeChange ^ move.RegisterChange;
                else
                {
                    PackedState.Copy(state, next, words);
                    next[move.NodeWord] ^= move.NodeChange;
                    next[move.RegisterWord] ^= move.RegisterChange;
                }

                if (move.Effects is not null)
                {
                    if (move.Effects.Length == 0)
                    {
                        after = StagePlace(ref lane, move.Stage);
                        continue;
                    }

                    Apply(move.Effects, next);
                }

                if (move.Observed is not null && !TryObserve(move, state, next, ref successors))
                    continue;
                if (!refines || Refine(next))
                    successors.Add(next, words, move);
            }
        }
    }

    /// <summary>Completes a move that was made elsewhere, once its changes are in <paramref name="next"/>, and hands that on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Complete<T>(in Move move, ulong* state, ulong* next, int words, ref T successors)
        where T : struct, ISuccessors
    {
        if (move.Effects is not null)
            Apply(move.Effects, next);
        if (move.Observed is null || TryObserve(move, state, next, ref successors))
            successors.Add(next, words, move);
    }

    /// <summary>Replaces a state by the one that stands for its mirror images.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reduce(ulong* state)
    {
        if (orbits is null)
            return;
        var offsets = orbits.Offsets;
        Span<int> atoms = stackalloc int[fields.Length - 1];
        Span<int> applied = stackalloc int[orbits.MostApplied];
        for (var k = 0; k < atoms.Length; k++)
            atoms[k] = offsets[k] + fields[k].Read(state);
        var count = orbits.Reduce(atoms, applied);
        if (count == 0)
            return;
        var monitors = monitorField.Read(state);
        foreach (var symmetry in applied[..count])
            if (symmetry < swapped.Length && monitors != MonitorTable.Blank)
                monitors = swapped[symmetry].Find(monitors)?.Value ?? Swap(monitors, symmetry);
        for (var k = 0; k < Words; k++)
            state[k] = 0;
        for (var k = 0; k < atoms.Length; k++)
            state[fields[k].Word] |= (ulong)(atoms[k] - offsets[k]) << fields[k].Shift;
        state[monitorField.Word] |= monitorField.Change(0, monitors);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private bool Refine(ulong* state)
    {
        var isReduced = pivots is not null;
        foreach (var (field, isLeast) in pivots.AsSpan())
            isReduced &= isLeast[field.Read(state)];
        if (!isReduced)
            Reduce(state);
        return Within is null || Within.Contains(state);
    }

    /// <summary>Moves the monitors on. False if they find something.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryObserve<T>(in Move move, ulong* state, ulong* next, ref T successors)
        where T : struct, ISuccessors
    {
        var before = monitorField.Read(state);
        var reaction = move.Observed!.Reactions.Find(before) ?? React(before, move.Observed);
        if (reaction.Findings is not null)
        {
            successors.Found(reaction.Findings, move);
            return false;
        }

        next[monitorField.Word] ^= monitorField.Change(before, reaction.Next);
        return true;
    }

    private Place StagePlace(ref Lane lane, int stage)
    {
        var (known, index) = (lane.Stages, StageId.IndexOf(stage));
        return (index < known.Length ? known[index] : null) ?? NewPlace(ref lane, stage);
    }

    private Place NewPlace(ref Lane lane, int node)
    {
        lock (source.Gate)
        {
            if (source.RegistersAt(lane.Process, node) is not { } registers)
                return Lacking(Unknown);
            ref var places = ref StageId.IsStage(node) ? ref lane.Stages : ref lane.Places;
            var index = StageId.IsStage(node) ? StageId.IndexOf(node) : node;
            if (index >= places.Length)
                Array.Resize(ref places, index * 2 + 1);
            Place? first = null;
            foreach (var register in registers.Reverse())
                first = new(
                    lane.Process,
                    node,
                    register,
                    register == TransitionSystem.NoRegister ? default : fields[processes + register],
                    first
                );
            return places[index] ??= first!;
        }
    }

    private Move[] Tabulate(Place place, int registerState)
    {
        lock (source.Gate)
        {
            return place != Unknown && source.Moves(place.Process, place.Node, place.Register, registerState) is { } moves
                ? place.Moves.Add(registerState, moves)
                : Lacking<Move[]>([]);
        }
    }

    private Reaction React(int state, ObservedStep observed)
    {
        lock (source.Gate)
            return source.React(state, observed) ?? Lacking(new Reaction(state, null));
    }

    private int Swap(int state, int swap)
    {
        lock (source.Gate)
            return source.Swapped(state, swap) is { } image ? swapped[swap].Add(state, new(image)).Value : Lacking(state);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Apply(RegisterEffect[] effects, ulong* state)
    {
        foreach (var effect in effects)
        {
            ref readonly var field = ref fields[processes + effect.Register];
            var before = field.Read(state);
            state[field.Word] ^= field.Change(before, effect.Known.TryFind(before, out var after) ? (int)after : After(effect, before));
        }
    }

    private int After(RegisterEffect effect, int state)
    {
        lock (source.Gate)
            return source.After(effect, state) is { } after ? (int)effect.Known.Add(state, after) : Lacking(state);
    }

    private T Lacking<T>(T standIn)
    {
        LacksAnswer = true;
        return standIn;
    }

    /// <summary>A process that moves, and its first place by node, and by stage of a block.</summary>
    private struct Lane(int process, BitField nodeField)
    {
        public readonly int Process = process;
        public readonly BitField Field = nodeField;
        public Place?[] Places = [];
        public Place?[] Stages = [];
    }

    /// <summary>The moves from a node that access one register, by that register's state. Those on others are in the next place.</summary>
    private sealed class Place(int process, int node, int register, BitField registerField, Place? next)
    {
        public readonly BitField RegisterField = registerField;
        public readonly Place? Next = next;
        public Memo<Move[]> Moves = new();

        public int Process => process;

        public int Node => node;

        public int Register => register;
    }
}

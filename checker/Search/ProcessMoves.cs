using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Doorway.Checker;

/// <summary>A step of one process, as the node that it leads to and the number of all else that it does. It has none if that is negative.</summary>
internal readonly record struct Hop(int Target, int Output)
{
    /// <summary>There is no step that matters.</summary>
    public static readonly Hop None = new(0, -1);

    /// <summary>The main routine's step depends on registers or on chance, and is left to the <see cref="StateSpace"/>.</summary>
    public static readonly Hop Varies = new(0, -2);
}

/// <summary>
/// What stimuli and its own steps do to one process. A process with handlers has far too many nodes for objects of their own to stay in the
/// cache, but few steps that differ, so a flat table leads from a node to those. Any thread may ask; what is new is worked out under the tables' gate.
/// </summary>
internal sealed unsafe class ProcessMoves(Tabulator source, SurroundingsSystem system, int process)
{
    /// <summary>The keys of the steps that take no message. Those of alarms go on downwards, and those of messages are not negative.</summary>
    public const int Main = -1,
        Tick = -2,
        Crash = -3,
        Restart = -4,
        FirstAlarm = -5;

    private readonly BitField field = source.Layout.Fields[process];
    private readonly Dictionary<Event[], int> numbers = new(ReferenceEqualityComparer.Instance);

    /// <summary>By node, where its list of hops begins. Nodes are numbered as they are found, so those of one level of a search lie together.</summary>
    private Head[] heads = [];

    /// <summary>The entries of all the lists. Entry 0 ends a list.</summary>
    private Entry[] entries = new Entry[2];
    private int count = 1;

    /// <summary>The moves of the steps that differ, without the change of node.</summary>
    private Move[] outputs = [];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int KeyOf(int message, int sender) => message * ProcessSet.Capacity + sender;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Hop From(ulong* state, int key)
    {
        var node = field.Read(state);
        var known = heads;
        var first = (uint)node < (uint)known.Length ? Volatile.Read(ref known[node].For(key)) : 0;
        var all = entries;
        for (var place = first; place != 0; place = all[place].Next)
            if (all[place].Key == key)
                return all[place].Hop;
        return Learn(node, key);
    }

    /// <summary>Fetches where the hops of a state's node begin.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PrefetchHead(ulong* state)
    {
        var (known, node) = (heads, field.Read(state));
        if ((uint)node < (uint)known.Length)
            Prefetching.Load(ref known[node]);
    }

    /// <summary>Fetches its first hops.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PrefetchHops(ulong* state)
    {
        var (known, node) = (heads, field.Read(state));
        if ((uint)node >= (uint)known.Length)
            return;
        var (main, others) = (Volatile.Read(ref known[node].For(Main)), Volatile.Read(ref known[node].For(Tick)));
        Prefetching.Load(ref entries[main]);
        Prefetching.Load(ref entries[others]);
    }

    /// <summary>Changes the process's node in a state, and returns what is left to do. A delivery has the choice of a channel's first message.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref readonly Move Take(Hop hop, ulong* state)
    {
        field.Write(state, hop.Target);
        return ref outputs[hop.Output];
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private Hop Learn(int node, int key)
    {
        lock (source.Gate)
        {
            var from = system.Nodes(process)[node];
            var hop =
                key == Main ? MainStep(from)
                : key >= 0 && !from.Standing.Listens ? Hop.None
                : Follow(from, system.Tables.Processes[process].InputOf(StimulusOf(key)), key);
            if (node >= heads.Length)
                Array.Resize(ref heads, 2 * node + 1);
            if (count == entries.Length)
                Array.Resize(ref entries, 2 * count);
            entries[count] = new(key, hop, heads[node].For(key));
            Volatile.Write(ref heads[node].For(key), count);
            count++;
            return hop;
        }
    }

    private Hop MainStep(Node from)
    {
        if (from.Results == 0 && from.Section != Section.CutOff)
            return Hop.None;
        if (from is not { Results: 1, Next.Kind: EventKind.Step or EventKind.Wait or EventKind.Sleep })
            return Hop.Varies;
        var hop = Follow(from, 0, Main);
        return hop.Target != from.Id || source.Keeps(outputs[hop.Output]) ? hop : Hop.None;
    }

    private Hop Follow(Node from, long input, int key)
    {
        var edge = system.Take(process, from, input);
        if (!numbers.TryGetValue(edge.Step, out var number))
        {
            var move = source.MoveOf(process, from.Id, system.Follow(process, from, input)) with { NodeChange = 0 };
            number = numbers[edge.Step] = numbers.Count;
            if (number == outputs.Length)
                Array.Resize(ref outputs, 2 * number + 1);
            outputs[number] = key < 0 ? move : move with { Choice = system.DeliveryTo(process, key % ProcessSet.Capacity, place: 0) };
        }

        return new((edge.Target ?? from).Id, number);
    }

    private Stimulus StimulusOf(int key) =>
        key switch
        {
            >= 0 => new(EventKind.Receive, key % ProcessSet.Capacity, system.Channels.MessageOf(key / ProcessSet.Capacity)),
            Tick => Stimulus.Tick,
            Crash => Stimulus.Crash,
            Restart => Stimulus.Restart,
            _ => new(EventKind.Alarm, FirstAlarm - key),
        };

    private readonly record struct Entry(int Key, Hop Hop, int Next);

    /// <summary>The main routine's hop is wanted in every state, and has a list to itself.</summary>
    private struct Head
    {
        private int main;
        private int others;

        [UnscopedRef]
        public ref int For(int key) => ref key == Main ? ref main : ref others;
    }
}

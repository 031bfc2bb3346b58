using System.Runtime.CompilerServices;

namespace Doorway.Checker;

/// <summary>What stimuli do to one process, as changes of packed states. Any thread may ask; what is new is worked out under the tables' gate.</summary>
internal sealed class StimulusMoves(Tabulator source, SurroundingsSystem system, int process)
{
    /// <summary>The keys of the stimuli that are no messages. Those of alarms go on downwards, and those of messages are not negative.</summary>
    public const int Tick = -1,
        Crash = -2,
        Restart = -3,
        FirstAlarm = -4;

    /// <summary>By node, the first of the few stimuli that it has met.</summary>
    private Known?[] byNode = [];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int KeyOf(int message, int sender) => message * ProcessSet.Capacity + sender;

    /// <summary>Null for a message to a process that no longer listens.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Known? Of(int node, int key)
    {
        var all = byNode;
        for (var known = (uint)node < (uint)all.Length ? all[node] : null; known is not null; known = known.Next)
            if (known.Key == key)
                return known;
        return Learn(node, key);
    }

    private Known? Learn(int node, int key)
    {
        lock (source.Gate)
        {
            if (key >= 0 && !system.Nodes(process)[node].Standing.Listens)
                return null;
            var move = source.MoveOf(process, node, system.Undergo(process, node, StimulusOf(key)));
            if (node >= byNode.Length)
                Array.Resize(ref byNode, 2 * node + 1);
            return byNode[node] = new(key, move, byNode[node]);
        }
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

    public sealed class Known(int key, Move move, Known? next)
    {
        public readonly int Key = key;
        public readonly Move Move = move;
        public readonly Known? Next = next;
    }
}

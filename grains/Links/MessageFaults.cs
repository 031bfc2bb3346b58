using System.Diagnostics;

namespace Doorway.Grains;

/// <summary>What befalls a message to a register or a process.</summary>
internal enum MessageFate
{
    Delivered,
    RequestLost,
    ReplyLost,
    Doubled,
}

/// <summary>The injected faults that are in force for one process's messages.</summary>
internal sealed class MessageFaults(int here, Rng rng)
{
    private readonly List<(Disturbance What, long Since)> active = [];

    public long Disturbed { get; private set; }

    public bool IsAnyInForce => active.Count > 0;

    public void Add(Disturbance disturbance) => active.Add((disturbance, Stopwatch.GetTimestamp()));

    public void Clear() => active.Clear();

    /// <summary><paramref name="there"/> is the receiver's silo.</summary>
    public MessageFate Decide(int there)
    {
        active.RemoveAll(each => Stopwatch.GetElapsedTime(each.Since) > each.What.For);
        foreach (var ((kind, silo, _, rate, _), _) in active)
        {
            var strikes =
                kind == InjectionKind.Partition
                    ? here == silo != (there == silo)
                    : (silo is null || here == silo || there == silo) && rng.Fraction() <= rate;
            if (!strikes)
                continue;
            Disturbed++;
            return kind == InjectionKind.Duplicate ? MessageFate.Doubled
                : kind == InjectionKind.Drop && rng.OneIn(2) ? MessageFate.ReplyLost
                : MessageFate.RequestLost;
        }

        return MessageFate.Delivered;
    }
}

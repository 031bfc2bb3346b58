using System.Runtime.InteropServices;

namespace Doorway.Grains;

/// <summary>A process's steps in the order of their stamps. An arrival can be logged after steps that were taken while it was on its way.</summary>
internal sealed class UnsentSteps
{
    private readonly List<Event> events = [];
    private readonly List<long> stamps = [];

    public int Count => stamps.Count;

    public void Add(ReadOnlySpan<Event> step, long stamp)
    {
        var (steps, length) = UpTo(stamp);
        events.InsertRange(length, step);
        stamps.Insert(steps, stamp);
    }

    /// <summary>Removes those that are no later than a watermark.</summary>
    public (Event[] Events, long[] Stamps) Take(long watermark)
    {
        var (steps, length) = UpTo(watermark);
        var taken = (CollectionsMarshal.AsSpan(events)[..length].ToArray(), CollectionsMarshal.AsSpan(stamps)[..steps].ToArray());
        events.RemoveRange(0, length);
        stamps.RemoveRange(0, steps);
        return taken;
    }

    private (int Steps, int Events) UpTo(long stamp)
    {
        var (steps, length) = (stamps.Count, events.Count);
        for (; steps > 0 && stamps[steps - 1] > stamp; steps--)
        {
            length--;
            while (length > 0 && !events[length - 1].Has(EventTraits.EndsStep))
                length--;
        }

        return (steps, length);
    }
}

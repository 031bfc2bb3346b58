using System.Runtime.InteropServices;

namespace Doorway.Checker;

/// <summary>Gives equal steps one array. A table with handlers has hundreds of edges for each step that differs.</summary>
internal sealed class StepPool
{
    private readonly HashSet<Event[]>.AlternateLookup<ReadOnlySpan<Event>> steps = new HashSet<Event[]>(new Bytewise()).GetAlternateLookup<
        ReadOnlySpan<Event>
    >();

    public Event[] Of(ReadOnlySpan<Event> step)
    {
        if (steps.TryGetValue(step, out var known))
            return known;
        var fresh = step.ToArray();
        steps.Set.Add(fresh);
        return fresh;
    }

    private sealed class Bytewise : IEqualityComparer<Event[]>, IAlternateEqualityComparer<ReadOnlySpan<Event>, Event[]>
    {
        public Event[] Create(ReadOnlySpan<Event> step) => step.ToArray();

        public bool Equals(ReadOnlySpan<Event> step, Event[] other) =>
            MemoryMarshal.AsBytes(step).SequenceEqual(MemoryMarshal.AsBytes(other.AsSpan()));

        public bool Equals(Event[]? step, Event[]? other) => Equals(step.AsSpan(), other!);

        public int GetHashCode(ReadOnlySpan<Event> step)
        {
            var hash = new HashCode();
            hash.AddBytes(MemoryMarshal.AsBytes(step));
            return hash.ToHashCode();
        }

        public int GetHashCode(Event[] step) => GetHashCode(step.AsSpan());
    }
}

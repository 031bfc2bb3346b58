namespace Doorway.Model;

/// <summary>
/// Until its write to the hidden word has arrived, a critical section keeps out all that it kept out while it lasted. A reader has no
/// such write. Where an old trace gives it one, that stands for no data, and keeps nobody out.
/// </summary>
internal sealed class HandoffMonitor(Sharing sharing, int hiddenWord, bool sharersWrite, string partName)
    : PropertyMonitor(EventKindSet.Of(EventKind.Enter, EventKind.Write, EventKind.Crash) | Event.Arrivals)
{
    /// <summary>Why the property holds where the medium delays no write.</summary>
    public const string WithoutDelays = "under sc no write is ever delayed";

    /// <summary>By process, its writes to the hidden word that are on their way.</summary>
    private readonly ModeQueue[] delayed = new ModeQueue[sharing.Modes.Length];

    /// <summary>The processes that have entered in shared mode, and have not yet written the hidden word.</summary>
    private ProcessSet shared;

    /// <summary>What a finding calls a process.</summary>
    public Func<int, string> NameOf { get; init; } = process => $"{process}";

    public override void Observe(ReadOnlySpan<Event> step, List<Finding> findings)
    {
        foreach (ref readonly var e in step)
        {
            int p = e.Process;
            switch (e.Kind)
            {
                case EventKind.Enter:
                    shared = e.IsShared ? shared.With(p) : shared.Except(ProcessSet.Of(p));
                    Enter(p, findings);
                    if (!sharersWrite)
                        shared.Remove(p);
                    break;
                case EventKind.Write when e.Id == hiddenWord:
                    delayed[p] = delayed[p].With(isExclusive: !shared.Contains(p));
                    shared.Remove(p);
                    break;
                case var _ when e.IsArrival && e.Id == hiddenWord:
                    delayed[p] = delayed[p].WithoutOldest();
                    break;
                case EventKind.Crash:
                    delayed[p] = default;
                    break;
            }
        }
    }

    public override void Save(List<long> state)
    {
        state.Add((long)shared.Bits);
        foreach (var writes in delayed)
            state.AddRange(writes.Count, writes.ExclusiveBits);
    }

    public override void Load(ref StateReader state)
    {
        shared = new((ulong)state.Next());
        foreach (ref var writes in delayed.AsSpan())
            writes = new((int)state.Next(), state.Next());
    }

    private void Enter(int late, List<Finding> findings)
    {
        ProcessSet writers = default,
            sharers = default;
        for (var p = 0; p < delayed.Length; p++)
        {
            if (p != late && (sharing.HasReaders ? delayed[p].HasExclusive : delayed[p].Count > 0))
                writers.Add(p);
            if (p == late ? shared.Contains(p) : !delayed[p].HasExclusive)
                sharers.Add(p);
        }

        if (sharing.Against(late, writers, sharers) is { IsEmpty: false } others)
            findings.Add(
                new(
                    Property.Handoff,
                    $"process {NameOf(late)} entered while what process {NameOf(others.At(0))} wrote in its critical section was still in its {partName}",
                    others.With(late)
                )
            );
    }

    /// <summary>A queue of writes, with a bit for each that was made in exclusive mode. The oldest has the lowest bit.</summary>
    private readonly record struct ModeQueue(int Count, long ExclusiveBits)
    {
        public bool HasExclusive => ExclusiveBits != 0;

        public ModeQueue With(bool isExclusive) => new(Count + 1, isExclusive ? ExclusiveBits | 1L << Count : ExclusiveBits);

        public ModeQueue WithoutOldest() => new(Count - 1, ExclusiveBits >> 1);
    }
}

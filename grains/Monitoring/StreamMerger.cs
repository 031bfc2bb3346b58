using System.Diagnostics;

namespace Doorway.Grains;

/// <summary>
/// Merges the processes' batches, which arrive in any order, into one sequence by stamp, ties going by process. That sequence
/// keeps each process's order and each register's, so it is an execution that could have happened one step at a time.
/// </summary>
internal sealed class StreamMerger(int processes, Action<TimeSpan>? onLag = null)
{
    private const long Empty = long.MaxValue;

    private readonly Stream[] streams = [.. Enumerable.Range(0, processes).Select(_ => new Stream())];
    private readonly long[] heads = [.. Enumerable.Repeat(Empty, processes)];
    private long lowestWatermark;
    private Failure? disorder;

    public long LatestStamp { get; private set; }

    /// <summary>The stamp of the step last taken.</summary>
    public long Stamp { get; private set; }

    public bool IsDrained => lowestWatermark == Batch.Closed && Array.TrueForAll(heads, head => head == Empty);

    /// <summary>Why the merge can go no further, once every step before that point has been taken.</summary>
    public Failure? Failure => disorder ?? (heads.Min() > lowestWatermark ? Array.Find(streams, stream => stream.Failure is not null && stream.Watermark == lowestWatermark)?.Failure : null);

    /// <summary>The process that holds the merge back.</summary>
    public int Slowest => Array.FindIndex(streams, stream => stream.Watermark == lowestWatermark);

    public long StepsTaken(int process) => streams[process].Taken;

    public void Add(Batch batch)
    {
        var stream = streams[batch.Process];
        if (batch.Number >= stream.NextNumber) stream.Early.TryAdd(batch.Number, (batch, Stopwatch.GetTimestamp()));
        for (; stream.Early.Remove(stream.NextNumber, out var next); stream.NextNumber++)
        {
            foreach (var stamp in next.Batch.Stamps)
            {
                if (stamp <= stream.Watermark) disorder ??= new($"internal error: a step of process {batch.Process} came with a stamp that its watermark had passed");
                stream.Watermark = stamp;
            }

            LatestStamp = Math.Max(LatestStamp, stream.Watermark == Batch.Closed ? 0 : stream.Watermark);
            (stream.Watermark, stream.Failure) = (Math.Max(stream.Watermark, next.Batch.Watermark), next.Batch.Failure);
            if (next.Batch.Stamps.Length > 0) stream.Ready.Enqueue(next);
        }

        heads[batch.Process] = stream.Head;
        lowestWatermark = streams.Min(each => each.Watermark);
    }

    /// <summary>The next step, or nothing if an earlier one may still arrive.</summary>
    public Span<Event> Take()
    {
        var first = 0;
        for (var p = 1; p < heads.Length; p++)
            if (heads[p] < heads[first]) first = p;
        if (heads[first] == Empty || heads[first] > lowestWatermark || disorder is not null) return default;

        var stream = streams[first];
        var (batch, arrived) = stream.Ready.Peek();
        if (stream.Step == 0) onLag?.Invoke(batch.Age + Stopwatch.GetElapsedTime(arrived));
        var rest = batch.Events.AsSpan(stream.Position);
        var step = Event.TakeStep(ref rest);
        (stream.Position, stream.Step, stream.Taken) = (stream.Position + step.Length, stream.Step + 1, stream.Taken + 1);
        if (rest.IsEmpty)
        {
            stream.Ready.Dequeue();
            (stream.Position, stream.Step) = (0, 0);
        }

        (Stamp, heads[first]) = (heads[first], stream.Head);
        return step;
    }

    private sealed class Stream
    {
        public readonly Dictionary<long, (Batch Batch, long Arrived)> Early = [];
        public readonly Queue<(Batch Batch, long Arrived)> Ready = [];
        public long NextNumber, Watermark, Taken;
        public int Step, Position;
        public Failure? Failure;

        public long Head => Ready.TryPeek(out var next) ? next.Batch.Stamps[Step] : Empty;
    }
}

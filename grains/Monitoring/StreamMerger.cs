using System.Diagnostics;

namespace Doorway.Grains;

/// <summary>
/// Merges the processes' batches, which arrive in any order, into one sequence of steps by stamp, with ties going by process. A step's
/// stamp is later than that of every step before it in its process and at its register, as with the clocks of Lamport, "Time, Clocks,
/// and the Ordering of Events in a Distributed System". So the sequence keeps both of those orders, and is an execution that could
/// have happened one step at a time. Each batch also brings a watermark, by which its process promises to send no earlier stamp. A step is
/// given out only once every process's watermark has reached it, so nothing ever has to be put before what has already been judged.
/// </summary>
internal sealed class StreamMerger(int processes, Action<TimeSpan>? onLag = null, Action<StepBatch>? onAccepted = null)
{
    private const long Empty = long.MaxValue;

    private readonly Stream[] streams = [.. Enumerable.Range(0, processes).Select(_ => new Stream())];
    private readonly long[] heads = [.. Enumerable.Repeat(Empty, processes)];
    private long lowestWatermark;
    private ProcessFailure? disorder;
    private ProcessSet abandoned;
    private ProcessSet crashed;

    /// <summary>No step or watermark that has been accepted is later.</summary>
    public long LatestStamp { get; private set; }

    /// <summary>The stamp of the step last taken.</summary>
    public long Stamp { get; private set; }

    /// <summary>No step that is still to come is this early.</summary>
    public long LowestWatermark => lowestWatermark;

    public bool IsDrained => lowestWatermark == StepBatch.Closed && Array.TrueForAll(heads, head => head == Empty);

    /// <summary>Why the merge can go no further, once every step before that point has been taken.</summary>
    public ProcessFailure? Failure =>
        disorder
        ?? (
            heads.Min() > lowestWatermark
                ? Array.Find(streams, stream => stream.Failure is not null && stream.Watermark == lowestWatermark)?.Failure
                : null
        );

    /// <summary>The process that holds the merge back.</summary>
    public int Slowest => Array.FindIndex(streams, stream => stream.Watermark == lowestWatermark);

    /// <summary>The processes that have sent their last steps without finishing, and are not yet sealed.</summary>
    public ProcessSet Abandoned => abandoned.Except(crashed);

    /// <summary>The processes that count as crashed.</summary>
    public ProcessSet Sealed => crashed;

    public long StepsTaken(int process) => streams[process].Taken;

    public bool IsOfTheDead(StepBatch batch) => crashed.Contains(batch.Process) || batch.Life != streams[batch.Process].Life;

    /// <summary>Whether the monitor's own steps for a sealed stream have all been taken.</summary>
    public bool IsCaughtUp(int process) => heads[process] == Empty;

    /// <summary>Returns false for a batch that has come before, or that is from a crashed process.</summary>
    public bool Add(StepBatch batch)
    {
        var stream = streams[batch.Process];
        if (IsOfTheDead(batch) || batch.Number < stream.NextNumber || !stream.Early.TryAdd(batch.Number, (batch, Stopwatch.GetTimestamp())))
            return false;
        for (; stream.Early.Remove(stream.NextNumber, out var next); stream.NextNumber++)
            Accept(next.Batch, next.Arrived);
        return true;
    }

    /// <summary>
    /// Takes nothing more from a process, and returns its watermark; null if it had already ended. <see cref="Complete"/> must
    /// follow.
    /// </summary>
    public long? Seal(int process)
    {
        var stream = streams[process];
        if (crashed.Contains(process) || stream.Watermark == StepBatch.Closed || stream.Failure is { IsBadInput: true })
            return null;
        crashed.Add(process);
        stream.Early.Clear();
        stream.Failure = null;
        return stream.Watermark;
    }

    /// <summary>Goes on with a sealed stream, by steps that the monitor has made for it.</summary>
    public void Complete(StepBatch batch) => Accept(batch, Stopwatch.GetTimestamp());

    /// <summary>Takes the batches of a process's next life from now on.</summary>
    public void Reopen(int process)
    {
        var stream = streams[process];
        stream.Life++;
        stream.NextNumber = 0;
        stream.Taken = 0;
        crashed.Remove(process);
        abandoned.Remove(process);
    }

    /// <summary>The next step, or nothing if an earlier one may still arrive.</summary>
    public Span<Event> Take()
    {
        var earliest = heads.Min();
        if (earliest == Empty || earliest > lowestWatermark || disorder is not null)
            return default;

        var first = heads.IndexOf(earliest);
        var stream = streams[first];
        var (batch, arrived) = stream.Ready.Peek();
        if (stream.Step == 0)
            onLag?.Invoke(batch.Age + Stopwatch.GetElapsedTime(arrived));
        var rest = batch.Events.AsSpan(stream.Position);
        var step = Event.TakeStep(ref rest);
        stream.Position += step.Length;
        stream.Step++;
        stream.Taken++;
        if (rest.IsEmpty)
        {
            stream.Ready.Dequeue();
            stream.Position = 0;
            stream.Step = 0;
        }

        Stamp = heads[first];
        heads[first] = stream.Head;
        return step;
    }

    private void Accept(StepBatch batch, long arrived)
    {
        var stream = streams[batch.Process];
        var promised = stream.Watermark;
        foreach (var stamp in batch.Stamps)
        {
            // Within a batch, the arrival of a delayed write may tie with a step that was taken while it was on its way.
            if (stamp <= promised || stamp < stream.Watermark)
                disorder ??= new($"internal error: a step of process {batch.Process} came with a stamp that its watermark had passed");
            stream.Watermark = stamp;
            LatestStamp = Math.Max(LatestStamp, stamp);
        }

        if (batch.Watermark != StepBatch.Closed)
            LatestStamp = Math.Max(LatestStamp, batch.Watermark);
        stream.Watermark = Math.Max(stream.Watermark, batch.Watermark);
        stream.Failure = batch.Failure;
        onAccepted?.Invoke(batch);
        if (batch.IsAbandoned)
            abandoned.Add(batch.Process);
        if (batch.Stamps.Length > 0)
            stream.Ready.Enqueue((batch, arrived));
        heads[batch.Process] = stream.Head;
        lowestWatermark = streams.Min(each => each.Watermark);
    }

    private sealed class Stream
    {
        /// <summary>By number, the batches that have overtaken an earlier one.</summary>
        public readonly Dictionary<long, (StepBatch Batch, long Arrived)> Early = [];
        public readonly Queue<(StepBatch Batch, long Arrived)> Ready = [];
        public int Life;
        public long NextNumber;
        public long Watermark;
        public long Taken;

        /// <summary>The next step's place among the stamps of the first batch that is ready.</summary>
        public int Step;

        /// <summary>The same among its events.</summary>
        public int Position;
        public ProcessFailure? Failure;

        public long Head => Ready.TryPeek(out var next) ? next.Batch.Stamps[Step] : Empty;
    }
}

using System.Runtime.InteropServices;

namespace Doorway.Grains;

/// <summary>
/// Makes the <see cref="Course"/> of one instance, from what happens in it and when, in seconds from its start. Progress must be told in the
/// order of time. When the slices run out, neighbours are joined, so it never has more than <paramref name="mostSlices"/>. The waits that
/// never end go into <paramref name="waits"/>, which has those that do from elsewhere.
/// </summary>
internal sealed class CourseRecorder(int processes, Distribution waits, int mostSlices = CourseRecorder.UsualSlices)
{
    public const int UsualSlices = 1024;
    private const double ShortestInterval = 0.05;
    private const int PausesForEachSlice = 4;

    private readonly double?[] waitingSince = new double?[processes];
    private readonly double?[] downSince = new double?[processes];
    private readonly PriorityQueue<Pause, double> pauses = new();
    private List<Slice> slices = [];
    private double interval = ShortestInterval;
    private double shortestPause = 0.01;
    private double lastProgress;
    private long unendedWaits;

    public double LongestPause { get; private set; }

    public void Count(double time, long operations) => At(time).Operations += operations;

    /// <summary>Ends the pause that the last progress began.</summary>
    public void Progress(double time)
    {
        Keep(new(lastProgress, time));
        lastProgress = time;
    }

    public void Messages(double time, long count, long crossings)
    {
        ref var slice = ref At(time);
        slice.Messages += count;
        slice.Crossings += crossings;
    }

    public void BeginWait(int process, double time) => waitingSince[process] = time;

    public void EndWait(int process, double time)
    {
        if (CloseWait(process, time) is not { } length)
            return;
        ref var slice = ref At(time);
        slice.EndedWaits++;
        slice.Waited += length;
    }

    /// <summary>For a process that has gone on without what it waited for.</summary>
    public void DropWait(int process) => waitingSince[process] = null;

    /// <summary>For a wait that will never be seen to end. It counts with the length that it has reached.</summary>
    public void CutWait(int process, double time)
    {
        if (CloseWait(process, time) is not { } length)
            return;
        unendedWaits++;
        waits.Add(TimeSpan.FromSeconds(length));
    }

    public void Crash(int process, double time)
    {
        CutWait(process, time);
        downSince[process] ??= time;
    }

    public void Restart(int process, double time)
    {
        if (downSince[process] is not { } since)
            return;
        downSince[process] = null;
        var last = IndexOf(time);
        for (var k = IndexOf(since); k <= last; k++)
            CollectionsMarshal.AsSpan(slices)[k].Down |= 1UL << process;
    }

    /// <summary>The slices up to now, for a run that may never be finished. It leaves out the pauses, which only figures need.</summary>
    public Course SoFar(double time)
    {
        _ = IndexOf(time);
        var copy = new CourseRecorder(processes, new(), mostSlices) { slices = [.. slices], interval = interval };
        waitingSince.CopyTo(copy.waitingSince, 0);
        downSince.CopyTo(copy.downSince, 0);
        return copy.Finish(time) with { Pauses = [] };
    }

    public Course Finish(double time)
    {
        for (var process = 0; process < processes; process++)
        {
            CutWait(process, time);
            Restart(process, time);
        }

        Keep(new(lastProgress, time, IsOpen: true));
        _ = IndexOf(time);
        return new(time, interval, [.. slices], [.. pauses.UnorderedItems.Select(item => item.Element)], shortestPause, unendedWaits);
    }

    /// <summary>Shows a wait in each slice that it spans, as long as it had then become. Returns its length, if there was one.</summary>
    private double? CloseWait(int process, double time)
    {
        if (waitingSince[process] is not { } since)
            return null;
        waitingSince[process] = null;
        var last = IndexOf(time);
        for (var k = IndexOf(since); k <= last; k++)
        {
            ref var slice = ref CollectionsMarshal.AsSpan(slices)[k];
            slice.LongestWait = Math.Max(slice.LongestWait, Math.Min(time, (k + 1) * interval) - since);
        }

        return Math.Max(0, time - since);
    }

    private void Keep(Pause pause)
    {
        LongestPause = Math.Max(LongestPause, pause.Length);
        if (pause.Length <= shortestPause && !pause.IsOpen)
            return;
        pauses.Enqueue(pause, pause.IsOpen ? double.MaxValue : pause.Length);
        if (pauses.Count > PausesForEachSlice * mostSlices)
            shortestPause = pauses.Dequeue().Length;
    }

    private ref Slice At(double time)
    {
        var index = IndexOf(time);
        return ref CollectionsMarshal.AsSpan(slices)[index];
    }

    /// <summary>It makes room for that time, which may move every other.</summary>
    private int IndexOf(double time)
    {
        while (time >= mostSlices * interval)
            (slices, interval) = ([.. Slice.InPairs(slices)], 2 * interval);
        var index = (int)(time / interval);
        while (slices.Count <= index)
            slices.Add(default);
        return index;
    }
}

namespace Doorway.Grains;

/// <summary>Reads from the course of a run how it took each fault. <paramref name="callers"/> counts the processes of all instances.</summary>
internal sealed class RecoveryMeter(Course course, int callers)
{
    private const double RecoveredShare = 0.9;

    /// <summary>The rate before a fault is that of at most so many seconds, and needs so many operations.</summary>
    private static readonly (double Seconds, int Operations) Before = (5, 10);

    /// <summary>A rate after it is taken over at least so many seconds, and the time of so many operations.</summary>
    private static readonly (double Seconds, int Operations) After = (0.5, 20);

    /// <summary>A fault takes a moment to reach the processes, and whatever is under way may still finish.</summary>
    private const double LeastOnset = 0.25;

    /// <summary>A pause that is shorter than the onset is still an outage if it takes so many seconds, and the time of so many operations.</summary>
    private static readonly (double Seconds, int Operations) ShortestOutage = (0.1, 10);

    private readonly double[] operationsUpTo = Sums(course.Slices);

    public List<FaultRecovery> Measure(IReadOnlyList<Incident> faults, IReadOnlyList<Incident> aftermath)
    {
        var isBlocked = aftermath.Any(incident => incident.Kind == IncidentKinds.Blocked);
        var crashes = aftermath.Where(incident => incident.Kind is IncidentKinds.Crash or IncidentKinds.LostRegister).ToList();
        List<FaultRecovery> measured = [];
        foreach (var fault in faults)
        {
            var rate = RateBefore(fault.Seconds, measured.LastOrDefault());
            var nextFault = faults.FirstOrDefault(other => other.Seconds > fault.Seconds)?.Seconds ?? double.MaxValue;
            var resumed = isBlocked && nextFault == double.MaxValue ? null : Resumption(fault.Seconds, rate, nextFault);
            double? Since(double? time) => time is { } then ? Math.Round(Math.Max(0, then - fault.Seconds), 2) : null;
            measured.Add(
                new(fault.Seconds, fault.Kind)
                {
                    NoticedSeconds = Since(NoticeOf(fault, faults, crashes)),
                    NextOperationSeconds = Since(resumed),
                    ThroughputBefore = rate is { } known ? Math.Round(known, 3) : null,
                    RecoveredSeconds = Since(resumed is { } from && rate is { } before ? Recovery(from, before) : null),
                }
            );
        }

        return measured;
    }

    private static double[] Sums(Slice[] slices)
    {
        var sums = new double[slices.Length + 1];
        for (var k = 0; k < slices.Length; k++)
            sums[k + 1] = sums[k] + slices[k].Operations;
        return sums;
    }

    // A crash that follows a later fault on the same silo or process belongs to that one.
    private static double? NoticeOf(Incident fault, IReadOnlyList<Incident> faults, List<Incident> crashes)
    {
        static bool Explains(Incident cause, Incident crash) =>
            cause.Seconds <= crash.Seconds
            && (
                cause.Kind == InjectionKind.StopProcess.Name()
                    ? cause.Process == crash.Process
                    : (cause.Kind == InjectionKind.KillSilo.Name() || cause.Kind == InjectionKind.PauseSilo.Name())
                        && cause.Silo == crash.Silo
            );
        return crashes
            .FirstOrDefault(crash => Explains(fault, crash) && ReferenceEquals(faults.Last(cause => Explains(cause, crash)), fault))
            ?.Seconds;
    }

    /// <summary>The outage of the fault before must not lower it. If there has been too little calm since, the rate before that one stands.</summary>
    private double? RateBefore(double time, FaultRecovery? previous)
    {
        var calmSince = previous is null ? 0 : previous.Seconds + (previous.RecoveredSeconds ?? previous.NextOperationSeconds ?? time);

        // The slice of the fault has some of the outage.
        var to = Math.Floor(time / course.Interval) * course.Interval;
        var from = Math.Max(calmSince, to - Math.Max(Before.Seconds, course.Interval));
        if (from >= to || OperationsBetween(from, to) < Before.Operations)
            return previous?.ThroughputBefore;

        // A run that is still warming up is held to its later and higher rate.
        var middle = (from + to) / 2;
        var later = OperationsBetween(middle, to) is var count && count >= After.Operations ? count / (to - middle) : 0;
        return Math.Max(later, OperationsBetween(from, to) / (to - from));
    }

    /// <summary>
    /// The end of the last outage that follows a fault or, if none does, the time of the next operation. One may set in late, as when a buffer
    /// must first fill. It must then be longer to count, and somebody must have waited through it, so that the ordinary lulls of a run are not laid
    /// to the fault. Null if the run has ended in an outage, or too soon after the fault to tell.
    /// </summary>
    private double? Resumption(double time, double? rate, double nextFault)
    {
        var onset = Math.Max(LeastOnset, callers / rate ?? 0);
        if (course.Seconds < time + onset)
            return null;
        var shortOutage = Math.Max(ShortestOutage.Seconds, ShortestOutage.Operations / rate ?? onset);
        bool IsOutage(Pause pause) =>
            pause.From <= time + onset
                ? pause.Length > onset || pause.Length > shortOutage && IsWaitedThrough(pause)
                : pause.Length > 2 * onset && IsWaitedThrough(pause);
        bool Follows(Pause pause) => pause.From <= time || pause.From < nextFault - course.ShortestPause && IsOutage(pause);
        var pauses = course.Pauses.Where(pause => (pause.To > time || pause.IsOpen) && Follows(pause)).ToList();
        return pauses.Count == 0 ? time + course.ShortestPause
            : pauses.Exists(pause => pause.IsOpen) ? null
            : pauses.Max(pause => pause.To);
    }

    private bool IsWaitedThrough(Pause pause)
    {
        var (first, last) = ((int)(pause.From / course.Interval), (int)(pause.To / course.Interval));
        return course.Slices.Take(first..(last + 1)).Any(slice => slice.LongestWait >= pause.Length / 2);
    }

    private double? Recovery(double resumed, double rate)
    {
        var window = Math.Max(Math.Max(After.Seconds, After.Operations / rate), course.Interval);
        for (var from = resumed; from + window <= course.Seconds; from += course.Interval)
            if (OperationsBetween(from, from + window) >= RecoveredShare * rate * window)
                return from;
        return null;
    }

    private double OperationsBetween(double from, double to) => OperationsUpTo(to) - OperationsUpTo(from);

    // Within a slice they are taken to be evenly spread.
    private double OperationsUpTo(double time)
    {
        var place = time / course.Interval;
        var k = (int)place;
        return k >= course.Slices.Length ? operationsUpTo[^1] : operationsUpTo[k] + (place - k) * course.Slices[k].Operations;
    }
}

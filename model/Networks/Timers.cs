namespace Doorway.Model;

/// <summary>The timers of one process, each as the ticks that it has left: one for the wait that it is at, and one for each alarm.</summary>
internal sealed class Timers
{
    public const int MostAlarms = 64;

    private const int Off = int.MinValue;

    /// <summary>The alarms, and then the wait. An alarm that is due may go below 0, by the ticks that it is late.</summary>
    private readonly int[] left;

    public Timers(IEnumerable<AlarmInfo> alarms) => left = [.. alarms.Select(alarm => alarm.AtStart ?? Off), Off];

    public bool IsRunning => Array.Exists(left, ticks => ticks > 0);

    /// <summary>Whether the process is at a wait whose time is up.</summary>
    public bool HasWaitRunOut => left[^1] == 0;

    /// <summary>A bit for each alarm that has run out, and has yet to call its handler.</summary>
    public ulong Due
    {
        get
        {
            var due = 0UL;
            for (var alarm = 0; alarm < left.Length - 1; alarm++)
                due |= IsDue(alarm) ? 1UL << alarm : 0;
            return due;
        }
    }

    /// <summary>The most ticks that an alarm has been due, or null if none is.</summary>
    public int? Lateness => Enumerable.Range(0, left.Length - 1).Where(IsDue).Max(alarm => (int?)-left[alarm]);

    public bool IsSet(int alarm) => left[alarm] != Off;

    public void Set(int alarm, int? ticks) => left[alarm] = ticks ?? Off;

    public void SetWait(int? ticks) => left[^1] = ticks ?? Off;

    public void Clear() => Array.Fill(left, Off);

    /// <summary>Lateness is counted only where it is bounded, as it would keep a search from ending.</summary>
    public void Tick(bool countsLateness)
    {
        for (var timer = 0; timer < left.Length; timer++)
            if (left[timer] > 0 || countsLateness && timer < left.Length - 1 && IsDue(timer))
                left[timer]--;
    }

    public void Save(List<long> state)
    {
        foreach (var ticks in left)
            state.Add(ticks);
    }

    private bool IsDue(int alarm) => left[alarm] is <= 0 and not Off;
}

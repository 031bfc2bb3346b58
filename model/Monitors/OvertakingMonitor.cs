namespace Doorway.Model;

/// <summary>
/// FCFS and bounded waiting. Process j overtakes i when it enters although i's doorway ended before j's began and i has not yet
/// left its critical section. Where a lock has modes, that counts only if those ahead of j would keep it out were they inside.
/// One process may overtake another <paramref name="allowed"/> times in one wait.
/// </summary>
internal sealed class OvertakingMonitor(string property, Sharing sharing, long allowed)
    : PropertyMonitor(
        EventKindSet.Of(
            EventKind.BeginDoorway,
            EventKind.EndDoorway,
            EventKind.Enter,
            EventKind.Leave,
            EventKind.Fault,
            EventKind.Crash,
            EventKind.GiveUp
        )
    )
{
    private readonly int processes = sharing.Modes.Length;
    private readonly ProcessSet[] ahead = new ProcessSet[sharing.Modes.Length];
    private readonly long[] overtakes = new long[sharing.Modes.Length * sharing.Modes.Length];
    private ProcessSet shared;
    private ProcessSet inDoorway;
    private ProcessSet pastDoorway;

    /// <summary>
    /// The processes in their critical sections. This is not saved, as only the wording needs it, which a search takes from a replay.
    /// </summary>
    private ProcessSet inside;

    /// <summary>The most often that one process overtook another in one wait.</summary>
    public long Worst { get; private set; }

    public long Total { get; private set; }

    public override bool AgreesToSwaps() => true;

    /// <summary>What a finding calls a process.</summary>
    public Func<int, string> NameOf { get; init; } = process => $"{process}";

    public override void Observe(ReadOnlySpan<Event> step, List<Finding> findings)
    {
        foreach (ref readonly var e in step)
        {
            int p = e.Process;
            switch (e.Kind)
            {
                case EventKind.BeginDoorway:
                    inDoorway.Add(p);
                    ahead[p] = pastDoorway;
                    if (e.IsShared)
                        shared.Add(p);
                    break;

                // A doorway whose beginning was not seen, as after a transient fault, earns no place in the queue.
                case EventKind.EndDoorway when inDoorway.Contains(p):
                    inDoorway.Remove(p);
                    pastDoorway.Add(p);
                    break;
                case EventKind.Enter:
                    foreach (var first in sharing.Against(p, ahead[p], shared))
                        Overtake(p, first, findings);
                    ahead[p] = default;
                    inside.Add(p);
                    break;
                case var _ when e.Withdraws:
                    Withdraw(p);
                    break;
            }
        }
    }

    public override void Save(List<long> state)
    {
        state.Add((long)inDoorway.Bits);
        state.Add((long)pastDoorway.Bits);
        state.Add((long)shared.Bits);
        foreach (var set in ahead)
            state.Add((long)set.Bits);
        state.AddRange(overtakes);
    }

    public override void Load(ref StateReader state)
    {
        inDoorway = new((ulong)state.Next());
        pastDoorway = new((ulong)state.Next());
        shared = new((ulong)state.Next());
        for (var p = 0; p < processes; p++)
            ahead[p] = new((ulong)state.Next());
        state.Fill(overtakes);
    }

    private void Overtake(int late, int first, List<Finding> findings)
    {
        var count = ++overtakes[first * processes + late];
        Worst = Math.Max(Worst, count);
        Total = Total + 1;
        if (count <= allowed)
            return;
        var message = (allowed, inside.Contains(first)) switch
        {
            (0, false) => $"process {NameOf(late)} entered ahead of process {NameOf(first)}, whose doorway had ended before its own began",
            (0, true) =>
                $"process {NameOf(late)} entered before process {NameOf(first)} had left, whose doorway had ended before its own began",
            (_, false) =>
                $"process {NameOf(late)} entered {count} times ahead of the waiting process {NameOf(first)}, and at most {allowed} may",
            (_, true) =>
                $"process {NameOf(late)} entered {count} times between process {NameOf(first)}'s doorway and its leaving, and at most {allowed} may",
        };
        findings.Add(new(property, message, ProcessSet.Of(late).With(first)));
    }

    private void Withdraw(int process)
    {
        inDoorway.Remove(process);
        pastDoorway.Remove(process);
        inside.Remove(process);
        shared.Remove(process);
        ahead[process] = default;
        for (var other = 0; other < processes; other++)
        {
            ahead[other].Remove(process);
            overtakes[process * processes + other] = 0;
        }
    }
}

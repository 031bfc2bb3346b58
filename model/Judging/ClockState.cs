namespace Doorway.Model;

/// <summary>Time in one execution: whether a tick would change anything, and whether the bound on pauses lets one happen.</summary>
internal sealed class ClockState(Surroundings rules, IReadOnlyList<Automaton> processes, Memory memory, NetworkState network)
{
    /// <summary>By process, the ticks for which it has been able to move and has not. They are counted only where they are bounded.</summary>
    private readonly int[] pauses = new int[processes.Count];

    /// <summary>Whether some timer is running. Ticks at other times could only shorten what the bound on pauses allows, so there are none.</summary>
    public bool IsRunning =>
        rules.KeepsTime
        && (processes.Any(process => process.Standing.IsTiming) || Array.Exists(rules.Countdowns, id => memory[id, 0].Stored > 0));

    /// <summary>What would be held up for too long by a tick, or null if nothing would.</summary>
    public string? Obstacle
    {
        get
        {
            if (rules.MaxPause is null)
                return null;
            foreach (var (from, to) in network.Busy)
                if (!rules.MayWait(network[from, to].Oldest))
                    return $"a message from process {from} to {to} was in flight";
            return processes.FirstOrDefault(process => !rules.MayWait(pauses[process.Id]) && IsAble(process)) is { } slow
                    ? $"process {slow.Id} could have moved and did not"
                : processes.FirstOrDefault(process => process.Standing.HoldsClock) is { } late ? $"an alarm of process {late.Id} was due"
                : null;
        }
    }

    public void Tick()
    {
        if (rules.MaxPause is not null)
        {
            foreach (var process in processes.Where(IsAble))
                pauses[process.Id]++;
            network.Busy.ForEach(pair => network[pair.From, pair.To].Age());
        }

        foreach (var process in processes.Where(process => !process.IsStopped || process.Listens))
            process.Undergo(Stimulus.Tick);
        foreach (var timer in rules.Countdowns.Select(id => memory[id, 0]))
            timer.Reset(Math.Max(0, timer.Stored - 1));
    }

    public void EndPause(int process) => pauses[process] = 0;

    /// <summary>A process that cannot move now begins a new pause when it next can.</summary>
    public void Settle()
    {
        for (var p = 0; p < pauses.Length; p++)
            if (pauses[p] > 0 && !IsAble(processes[p]))
                pauses[p] = 0;
    }

    public void Save(List<long> state) => state.AddRange(pauses.Select(ticks => (long)ticks));

    private bool IsAble(Automaton process) => !process.Standing.MayPause && process.CanPass(memory);
}

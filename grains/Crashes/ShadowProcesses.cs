namespace Doorway.Grains;

/// <summary>
/// A copy of each process at the monitor, which takes the steps that the process reports. As those are logged ahead, a crash can hide
/// only the one change that the copy would make next. If a register shows that it was made, the copy makes it too, just in time.
/// </summary>
internal sealed class ShadowProcesses(RunLayout layout, Judge judge)
{
    /// <summary>Their orders are tried in turn. Failing to explain a value costs the verdict, and never makes it wrong.</summary>
    private const int MostAtOneRegister = 6;

    private readonly Automaton[] copies = layout.Plan.Start.SpawnAll(layout.Declaration);

    /// <summary>By suspect, what its register held when it banned the suspect.</summary>
    private readonly SortedDictionary<(long Stamp, int Process), AccessReply> banned = [];

    /// <summary>The crashed processes whose last change may or may not have been made.</summary>
    private ProcessSet suspects;

    public bool HasSuspects => !suspects.IsEmpty;

    public void Follow(StepBatch batch)
    {
        for (var rest = batch.Events.AsSpan(); !rest.IsEmpty; )
        {
            var step = Event.TakeStep(ref rest);
            if (step[0].Kind == EventKind.Restart)
                Restart(batch.Process);
            else if (!step[0].IsPlatforms)
                copies[batch.Process].Repeat(step);
        }
    }

    /// <summary>For a process that has crashed: the change that it may have made, if any.</summary>
    public Event? Suspect(int process)
    {
        if (!copies[process].IsAboutToWrite)
            return null;
        suspects.Add(process);
        return copies[process].Next;
    }

    public void Banned(int process, AccessReply reply) => banned[(reply.Stamp, process)] = reply;

    /// <summary>The unreported steps that must have come before this one. Each is to be judged before the next is asked for.</summary>
    public IEnumerable<Event[]> Before(Event[] next, long stamp)
    {
        foreach (var ((_, process), reply) in banned.TakeWhile(each => each.Key.Stamp < stamp).ToList())
        {
            banned.Remove((reply.Stamp, process));
            if (!suspects.Contains(process))
                continue;
            var change = copies[process].Next;
            var isOpen = reply.Outcome == AccessOutcome.Unexpected;
            bool Agrees(RegisterState registerState) =>
                registerState.Writers.Contains(process) == isOpen
                && (registerState.IsWild(EventKind.Read) || registerState.Stored == reply.Value);
            foreach (var step in Explain(change, reply.Value, Agrees))
                yield return step;
            suspects.Remove(process);
        }

        if (next[0].Kind == EventKind.Crash)
            suspects.Remove(next[0].Process);

        // In a block, only the first access of a register meets what others have done.
        foreach (var access in next.Where(e => e.OnRegister).DistinctBy(e => e.Id))
        foreach (var step in Explain(access, access.Value, registerState => registerState.Allows(access, access.Value)))
            yield return step;
    }

    // The copy is left as it is at the crash, as its last change may still have to be made.
    private void Restart(int process)
    {
        if (layout.Declaration.Surroundings is null)
        {
            copies[process] = layout.Declaration.Spawn(process);
            return;
        }

        copies[process].Undergo(Stimulus.Crash);
        copies[process].Undergo(Stimulus.Restart);
    }

    private IEnumerable<Event[]> Explain(Event at, long seen, Func<RegisterState, bool> fits)
    {
        var there = suspects
            .ToArray()
            .Where(p => (copies[p].Next.Id, copies[p].Next.Round) == (at.Id, at.Round))
            .Take(MostAtOneRegister)
            .ToList();
        foreach (var (process, result) in there.Count == 0 ? [] : Order(judge.Memory[at.Id, at.Round], there, seen, fits) ?? [])
        {
            suspects.Remove(process);
            yield return copies[process].Take(result).ToArray();
        }
    }

    // The fewest changes after which the register fits.
    private List<(int Process, long Result)>? Order(RegisterState registerState, List<int> left, long seen, Func<RegisterState, bool> fits)
    {
        if (fits(registerState))
            return [];
        List<(int, long)>? best = null;
        foreach (var process in left)
        {
            var change = copies[process].Next;
            var after = registerState.Copy();
            change.Value = registerState.IsWild(change.Kind) ? seen : registerState.Choice(change, 0);
            change.Written = change.Kind == EventKind.Update ? copies[process].Updated(change.Value) : change.Written;
            after.Apply(change);
            if (Order(after, left.FindAll(other => other != process), seen, fits) is { } rest && !(best?.Count <= rest.Count + 1))
                best = [(process, change.Value), .. rest];
        }

        return best;
    }
}

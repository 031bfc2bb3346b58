namespace Doorway.Model;

/// <summary>Follows the turns of a loop that can repeat for ever, and tells which liveness properties that execution breaks.</summary>
internal sealed class LoopWatch
{
    private readonly Declaration declaration;
    private readonly Execution execution;

    /// <summary>The monitors of those properties of the protocol's own that the loop may still break.</summary>
    private readonly List<TemporalMonitor> suspects;
    private readonly HashSet<TemporalMonitor> pendingInTurn = [];

    /// <summary>The queues of the medium that have had a step to take in every state, and have taken none.</summary>
    private readonly HashSet<MediumQueue> neglected = [];

    /// <summary>The processes that have needed progress in every state.</summary>
    private ProcessSet starving;
    private ProcessSet moving;
    private ProcessSet completing;

    /// <summary>The processes that have taken a step other than a failed wait.</summary>
    private ProcessSet passing;

    /// <summary>The processes that could have passed a wait under strong fairness.</summary>
    private ProcessSet able;
    private bool isSuspended;
    private bool flipsCoins;

    public LoopWatch(Declaration declaration, Execution execution)
    {
        this.declaration = declaration;
        this.execution = execution;
        suspects = [.. execution.Judge.TemporalMonitors];
        starving = ProcessSet.All(declaration.Processes);
        neglected.UnionWith(execution.Medium.ReadyQueues);
        Look();
    }

    public bool IsFair =>
        neglected.Count == 0
        && able.Except(passing).IsEmpty
        && Sections.Index().All(each => moving.Contains(each.Index) || !Liveness.MustMove(declaration, each.Item));

    private Section[] Sections => execution.Judge.Sections;

    public void Observe(ReadOnlySpan<Event> step)
    {
        var action = step[Event.ActionOf(step)];
        if (action.IsOfMedium)
        {
            neglected.Remove(execution.Medium.QueueOf(step));
            Look();
            return;
        }

        moving.Add(action.Process);
        flipsCoins |= action.Kind == EventKind.Coin;
        if (!action.Has(EventTraits.Blocked))
            passing.Add(action.Process);
        foreach (ref readonly var e in step)
            if (e.CompletesOperation)
                completing.Add(e.Process);
        Look();
    }

    /// <summary>Drops each property that had no pending obligation in a whole turn, as it may never have one again.</summary>
    public void EndTurn()
    {
        suspects.RemoveAll(monitor => !pendingInTurn.Contains(monitor));
        pendingInTurn.Clear();
    }

    /// <summary>
    /// The violations that the loop shows. <paramref name="coins"/> is what a search has found out about the coins in it.
    /// </summary>
    public IEnumerable<Finding> Findings(Coins? coins)
    {
        var luck = flipsCoins ? Liveness.OfCoins(coins) : "";
        foreach (var property in declaration.Judged.Where(property => property.IsLiveness))
        {
            var isNonblocking = property.Kind == PropertyKind.Nonblocking;
            var plight =
                isNonblocking ? Spinning(property)
                : IsFair && !isSuspended ? Unmet(property)
                : null;
            if (plight is null)
                continue;
            var isOwn = property.Own is not null;
            var how =
                moving.IsEmpty ? "as no process need move again"
                : isOwn && passing.IsEmpty && execution.Judge.IsStill ? $"in a {execution.Judge.Deadlock ?? "deadlock"}"
                : $"in a {(isNonblocking ? "" : "fair ")}loop that can repeat for ever";
            yield return new(property.Name, $"{plight}, {how}{luck}", ProcessSet.All(declaration.Processes));
        }
    }

    private string? Spinning(PropertyDescriptor property)
    {
        var (othersMove, othersReturn) = (property.Others != OthersMay.StandStill, property.Others == OthersMay.Complete);
        var spinning = new ProcessSet(starving.Bits & moving.Bits).Except(completing);
        return !spinning.IsEmpty && neglected.Count == 0 && (othersMove || moving.Count == 1) && (othersReturn || completing.IsEmpty)
            ? Liveness.Plight(declaration, property, spinning.At(0), Section.InCall)
            : null;
    }

    private string? Unmet(PropertyDescriptor property)
    {
        if (property.Kind != PropertyKind.Progress)
            return suspects.Find(monitor => monitor.Claim.Name == property.Name) is { } monitor ? Liveness.Plight(monitor.Claim) : null;
        return !starving.IsEmpty && (completing.IsEmpty || property.ForbidsStarvation)
            ? Liveness.Plight(declaration, property, starving.At(0), Sections[starving.At(0)])
            : null;
    }

    private void Look()
    {
        if (neglected.Count > 0)
            neglected.IntersectWith(execution.Medium.ReadyQueues);
        foreach (var (p, section) in Sections.Index())
        {
            if (!Liveness.Admits(section, starves: true))
                starving.Remove(p);
            isSuspended |= !Liveness.Admits(section, starves: false);
            if (
                !section.IsStopped()
                && !declaration.MayRest(section)
                && execution.Processes[p].Next.Has(EventTraits.Strong)
                && execution.CanPass(p)
            )
                able.Add(p);
        }

        suspects.RemoveAll(monitor => !monitor.IsPending && Liveness.MustStayPending(monitor.Claim));
        pendingInTurn.UnionWith(suspects.Where(monitor => monitor.IsPending));
    }
}

namespace Doorway.Checker;

/// <summary>A step that a part of the medium can take, with its queue, and the number of the state that it leads to.</summary>
internal sealed record PartStep(Event Step, long Queue, int Target);

/// <summary>
/// Numbers the states of one part of the medium. What it may do is asked of the model's own <see cref="MediumPart"/>. A part that is seen
/// to break a rule on which the verdicts rest stops the search, with an <see cref="InvalidOperationException"/>.
/// </summary>
internal sealed class PartTable
{
    /// <summary>The number of the state in which it begins.</summary>
    public const int First = 0;

    private readonly Medium medium;
    private readonly int number;
    private readonly Numbering states = new();
    private readonly List<MediumPart> parts = [];
    private readonly List<PartStep[]?> steps = [];

    /// <summary>The processes that it has let wait.</summary>
    private ProcessSet waiters;

    /// <summary>The processes whose actions have changed its state.</summary>
    private ProcessSet changers;

    public PartTable(Medium medium, int number)
    {
        this.medium = medium;
        this.number = number;
        NumberOf(medium.NewPart(number));
    }

    public int Count => parts.Count;

    /// <summary>Whether a search has been in a state where an action must wait for room.</summary>
    public bool HasFilled { get; private set; }

    /// <summary>The queues that have a step to take in some state which a search has reached.</summary>
    public IEnumerable<long> Queues => steps.SelectMany(known => known ?? []).Select(step => step.Queue).Distinct();

    /// <summary>A search has asked this of every state that it reached, so afterwards threads can ask again without a lock.</summary>
    public PartStep[] StepsFrom(int state) => steps[state] ??= NewStepsFrom(state);

    public Admission AdmissionOf(int state, in Event action)
    {
        var admission = parts[state].AdmissionOf(action);
        if (!admission.Waits)
            return admission;
        Require(!parts[state].IsIdle, "lets an action wait while it has no step to take");
        HasFilled |= medium.NeedsRoom(action);
        waiters.Add(action.Process);
        RequireWaitsEnd();
        return admission;
    }

    public int AfterServing(int state, Event action)
    {
        // The monitors take the process of an arrival, which is the part's number, for the one that wrote.
        Require(action.Kind != EventKind.Write || action.Process == number, "delays a write of a process with another number");
        var after = After(state, part => part.Serve(action));
        if (after != state)
            changers.Add(action.Process);
        RequireWaitsEnd();
        return after;
    }

    private PartStep[] NewStepsFrom(int state)
    {
        PartStep[] found =
        [
            .. parts[state].Steps.Select(step => new PartStep(step, parts[state].QueueOf(step), After(state, part => part.Take(step)))),
        ];
        Require(
            !found.Any(step => found.Any(other => other.Target == step.Target && other.Queue != step.Queue)),
            "has steps of two queues that lead to the same state"
        );
        return found;
    }

    // A cycle in which a process only waits for a part counts as unfair. That is right only if the wait must end, and another process
    // could keep it from ending by giving the part more to do.
    private void RequireWaitsEnd() =>
        Require(
            waiters.All(waiter => changers.Except(ProcessSet.Of(waiter)).IsEmpty),
            "lets one process wait, and is changed by the actions of another"
        );

    private void Require(bool isKept, string breach)
    {
        if (!isKept)
            throw new InvalidOperationException($"part {number} of {medium.Description} {breach}");
    }

    private int After(int state, Action<MediumPart> change)
    {
        var part = medium.NewPart(number);
        part.Load(new(states[state]));
        change(part);
        return NumberOf(part);
    }

    private int NumberOf(MediumPart part)
    {
        List<long> saved = [];
        part.Save(saved);
        var state = states.Of(saved);
        if (state == parts.Count)
        {
            parts.Add(part);
            steps.Add(null);
        }

        return state;
    }
}

namespace Doorway.Checker;

/// <summary>A step that a part of the medium can take, with its queue, and the number of the state that it leads to.</summary>
internal sealed record PartStep(Event Step, long Queue, int Target);

/// <summary>Numbers the states of one part of the medium. What it may do is asked of the model's own <see cref="MediumPart"/>.</summary>
internal sealed class PartTable
{
    /// <summary>The number of the state in which it begins.</summary>
    public const int First = 0;

    private readonly Medium medium;
    private readonly int number;
    private readonly Numbering states = new();
    private readonly List<MediumPart> parts = [];
    private readonly List<PartStep[]?> steps = [];

    public PartTable(Medium medium, int number)
    {
        this.medium = medium;
        this.number = number;
        NumberOf(medium.NewPart(number));
    }

    public int Count => parts.Count;

    /// <summary>Whether a search has been in a state where an action must wait for room.</summary>
    public bool HasFilled { get; set; }

    /// <summary>The queues that have a step to take in some state which a search has reached.</summary>
    public IEnumerable<long> Queues => steps.SelectMany(known => known ?? []).Select(step => step.Queue).Distinct();

    /// <summary>The part in one of its states. The caller must not change it.</summary>
    public MediumPart this[int state] => parts[state];

    /// <summary>A search has asked this of every state that it reached, so afterwards threads can ask again without a lock.</summary>
    public PartStep[] StepsFrom(int state) =>
        steps[state] ??= [
            .. parts[state].Steps.Select(step => new PartStep(step, parts[state].QueueOf(step), After(state, part => part.Take(step)))),
        ];

    public int AfterServing(int state, Event action) => After(state, part => part.Serve(action));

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

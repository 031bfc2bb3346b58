namespace Doorway.Checker;

/// <summary>One process under other bounds, given the same results that led it to some step and through it.</summary>
internal sealed class Rerun
{
    private readonly Declaration own;
    private readonly Declaration other;
    private readonly Automaton process;

    public Rerun(TakenEdge step, Declaration own, Declaration other)
    {
        (this.own, this.other) = (own, other);
        process = other.Spawn(step.Process);
        foreach (var (from, input) in step.From.Lineage().Skip(1).Select(node => (node.Parent!, node.Via)))
        {
            IsPastWorkload = HasMoreToDoThan(from);
            if (IsPastWorkload || Take(from, input) is null)
                return;
        }

        IsPastWorkload = HasMoreToDoThan(step.From);
        if (IsPastWorkload || Take(step.From, step.Input) is not { } taken || step.Edge.Target is not { } target)
            return;
        Completes = Array.Exists(taken, e => e.CompletesOperation);
        IsAlike = AreAlike(step.Edge.Step, taken) && AreAlike(target.Coming, process.IsStopped ? [] : process.Coming.ToArray());
        var beforeHalt = Array.FindAll(step.Edge.Step, e => e.Kind != EventKind.Halt);
        EndsWorkload =
            HasMoreToDoThan(target)
            && AreAlike(beforeHalt, [.. taken.TakeWhile(e => e.Kind != EventKind.Call)])
            && (process.Section == Section.Noncritical || Array.Exists(taken, e => e.Kind == EventKind.Call));
    }

    /// <summary>Whether it completed an operation in that step.</summary>
    public bool Completes { get; }

    /// <summary>Whether it took that step, and is about to take the same next one.</summary>
    public bool IsAlike { get; }

    /// <summary>Whether it halted in that step, where it now does the same and then rests or begins another call.</summary>
    public bool EndsWorkload { get; }

    /// <summary>Whether it had halted before that step, and now has not. The step is then one of a handler.</summary>
    public bool IsPastWorkload { get; }

    public bool IsCutOff => process.Section == Section.CutOff;

    /// <summary>
    /// Lets it go on while it is in its doorway, for at most so many steps. Each line is given the result that it last had on the way
    /// to <paramref name="step"/>. Tells whether it stays there.
    /// </summary>
    public bool StaysInDoorway(TakenEdge step, int most)
    {
        Dictionary<Line, (Node From, long Input)> last = [];
        foreach (var node in step.From.Lineage().Skip(1).Where(node => node.Via >= Node.FaultBegins))
            last[Line.Of(node.Parent!)] = (node.Parent!, node.Via);
        last[Line.Of(step.From)] = (step.From, step.Input);
        for (var left = most; left > 0 && process.Section == Section.Doorway; left--)
            if (!last.TryGetValue(new(process.Next.Site, process.Next.Kind), out var given) || Take(given.From, given.Input) is null)
                return false;
        return process.Section is Section.Doorway or Section.CutOff;
    }

    private bool HasMoreToDoThan(Node node) => node.Section == Section.Halted && process.Section != Section.Halted;

    /// <summary>Null if it cannot take a step of that sort.</summary>
    private Event[]? Take(Node from, long input)
    {
        if (input < Node.FaultBegins)
            return process.Standing == from.Standing ? process.Undergo(Stimulus.Of(from.Edges[input].Step)).ToArray() : null;
        if (process.IsStopped)
            return null;
        if (input == Node.FaultBegins)
            return process.CanFault ? process.TakeFault().ToArray() : null;
        if (from.IsBlock != (process.Next.Kind == EventKind.Atomic))
            return null;
        if (from.IsBlock)
        {
            var given = from.BlockInputs[(int)input];
            return process.TakeBlock(given.Choice, id => given.Read(id) is { } code ? Translated(id, id, code) : 0).ToArray();
        }

        var result =
            process.Next.Kind is EventKind.Read or EventKind.Update && from.Next.OnRegister
                ? Translated(from.Next.Id, process.Next.Id, input)
                : input;
        return process.Take(Math.Min(result, process.Results - 1)).ToArray();
    }

    /// <summary>The code that a value of one register has in a register under the other bounds.</summary>
    private long Translated(int from, int to, long code) =>
        from >= own.Registers.Length || to >= other.Registers.Length
            ? 0
            : Math.Max(0, other.Registers[to].Family.Domain.Translate(own.Registers[from].Family.Domain, code));

    private bool AreAlike(Event[] before, Event[] now) =>
        before.Length == now.Length && before.Zip(now).All(pair => AreAlike(pair.First, pair.Second));

    // The arguments and results of calls are left out, as no other process sees them.
    private bool AreAlike(Event before, Event now) =>
        (before.Kind, before.Id, before.Round) == (now.Kind, now.Id, now.Round)
        && (before.Kind is not (EventKind.Send or EventKind.Payload) || (before.Value, before.Written) == (now.Value, now.Written))
        && (!before.OnRegister || before.Kind == EventKind.Read || Translated(before.Id, now.Id, before.Written) == now.Written);
}

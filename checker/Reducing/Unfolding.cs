namespace Doorway.Checker;

/// <summary>Turns the choices of a reduced search into every step of the protocol, with each process under its own number.</summary>
internal sealed class Unfolding
{
    private readonly ReducedSystem system;
    private readonly FoldedTable[] tables;

    /// <summary>The state as the search stored it.</summary>
    private readonly int[] parts;

    /// <summary>The symmetries that the search has applied so far, the latest on top. Each is its own inverse.</summary>
    private readonly Stack<Symmetry> applied = [];

    /// <summary>By process, where it really is.</summary>
    private readonly int[] places;
    private readonly TableExecution execution;
    private readonly Start start;
    private readonly List<Choice> steps = [];

    public Unfolding(ReducedSystem system, int[] beginning)
    {
        this.system = system;
        tables = system.Folded.Tables!;
        parts = [.. beginning];
        var view = system.Folded.View;
        var values = view.Declaration.Defaults;
        foreach (var register in Enumerable.Range(0, values.Length).Where(view.Keeps))
            values[register] = view.Tables.Registers[register].Value(beginning[tables.Length + register]);
        places = [.. tables.Select((table, p) => FirstPlace(table, beginning[p], view, values))];
        start = new(values);
        execution = new(view.Declaration, view.Tables.Processes, start);
    }

    /// <summary>A loop of the search may end in a mirror image of its first state, and is then repeated until it truly closes.</summary>
    public Route Follow(List<Choice> prefix, List<Choice>? loop)
    {
        prefix.ForEach(Take);
        if (loop is null)
            return new(start, steps);
        Dictionary<long[], int> before = new(ContentComparer.Comparer);
        while (before.TryAdd(Position(), steps.Count))
            loop.ForEach(Take);
        return new(start, steps, new(before[Position()] + 1, steps.Count));
    }

    // Also gives their values to the registers that only the process knows of.
    private static int FirstPlace(FoldedTable table, int node, View view, long[] values)
    {
        var known = table.Graph.Known;
        var first = known
            .Beginnings()
            .First(each =>
                table.FirstNode(each) == node
                && known.Registers.TrueForAll(register => !view.Keeps(register.Id) || known.Read(each, register.Id) == values[register.Id])
            );
        foreach (var register in known.Registers)
            values[register.Id] = known.Read(first, register.Id)!.Value;
        return table.Graph.Firsts[first];
    }

    private long[] Position()
    {
        List<long> position = [.. places.Select(place => (long)place)];
        execution.Memory.Save(position);
        return [.. position];
    }

    private void Take(Choice choice)
    {
        var node = parts[choice.Process];
        var stored = (choice.Process, Node: node, Edge: tables[choice.Process].Edges[node][choice.Result]);
        var (process, _, edge) = applied.Aggregate(stored, (move, symmetry) => symmetry.Of(move, system.Group!.Offsets));
        Advance(choice, system.StepOf(choice.Process, stored.Edge).Register);
        var visible = system.StepOf(process, edge);
        if (visible.Register != TransitionSystem.NoRegister && visible.Access.Kind is EventKind.Read)
            WriteGarbage(visible.Access);
        foreach (var step in tables[process].Unfold(places[process], edge))
        {
            if (step.Shown != LocalStep.Hidden && visible.Register != TransitionSystem.NoRegister)
                Step(new(process, visible.Access.Value));
            else
                Give(process, step.Inputs ?? [step.Input]);
            places[process] = step.Target;
        }
    }

    // Makes the search's own step again, to learn which symmetries it applied.
    private void Advance(Choice choice, int register)
    {
        var accesses = register != TransitionSystem.NoRegister;
        var transition = system
            .Transitions(choice.Process, parts[choice.Process], register, accesses ? parts[tables.Length + register] : 0)
            .First(each => each.Choice == choice);
        parts[choice.Process] = transition.Target;
        if (accesses)
            parts[tables.Length + register] = transition.RegisterAfter;
        foreach (var effect in transition.Effects ?? [])
            parts[tables.Length + effect.Register] = effect.After(parts[tables.Length + effect.Register]);
        if (system.Orbits is not { } orbits)
            return;
        int[] atoms = [.. parts.Zip(orbits.Offsets, (part, offset) => offset + part)];
        var numbers = new int[orbits.MostApplied];
        foreach (var number in numbers[..orbits.Reduce(atoms, numbers)])
            applied.Push(system.Group!.Members[number]!);
        for (var k = 0; k < parts.Length; k++)
            parts[k] = atoms[k] - orbits.Offsets[k];
    }

    // A malfunctioning owner writes what is about to be read.
    private void WriteGarbage(in Event read)
    {
        if (
            system.Tables.Declaration.Registers[read.Id].Owner is { } owner
            && tables[owner].Graph.MalfunctionAt(places[owner]) is { } malfunction
            && !execution.Memory[read.Id, 0].Allows(read, read.Value)
        )
            Give(owner, malfunction.Garbage[(read.Id, read.Value)]);
    }

    private void Give(int process, long[] inputs)
    {
        foreach (var input in inputs)
            Step(execution.ChoiceOf(process, input));
    }

    private void Step(Choice choice)
    {
        execution.Take(choice);
        steps.Add(choice);
    }
}

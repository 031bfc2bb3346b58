using System.Runtime.CompilerServices;

namespace Doorway.Checker;

/// <summary>
/// The steps of a <see cref="FormalModel"/> between its states, so that a search counts those and no others. A state has one part for
/// each cell, which is a variable or a piece of one, and the part is the number of that cell's value.
/// </summary>
internal sealed unsafe partial class RelationSystem
{
    private static readonly Move Standing = new() { Choice = new(-1, 0) };

    private readonly FormalModel model;
    private readonly int processes;
    private readonly CellValues[] values;
    private readonly Dictionary<StateTest, ReadTree<bool>> tests = [];
    private readonly ReadTree<bool>[] constraints;
    private readonly ReadTree<bool> mayStutter;
    private readonly List<int[]> starts = [];

    /// <summary>By process and by part of its action, the steps that it can take from a state.</summary>
    private ReadTree<NumberedSteps>[][] steps = [];
    private (string Property, ReadTree<bool> Test)[] invariants = [];
    private (string Property, ReadTree<bool> Test)[] wantedSteps = [];
    private (string Property, StepTest Test)[] rules = [];
    private bool judgesDeadlock;
    private bool? judgesAssertions;

    public RelationSystem(SearchTables tables)
    {
        Tables = tables;
        model = tables.Declaration.Formal!;
        processes = tables.Processes.Length;
        values = [.. model.Names.Select(_ => new CellValues())];
        constraints = [.. model.Constraints.Select(TreeOf)];
        mayStutter = TreeOf(model.MayStutter);
        View = model.View is { } view ? new(Tree(view)) : null;
        for (var number = 0; number < model.Starts; number++)
        {
            tables.Budget.Check();
            var (state, parts) = (model.StartAt(number), new int[values.Length]);
            for (var cell = 0; cell < state.Length; cell++)
                parts[cell] = values[cell].NumberOf(state[cell]);
            starts.Add(parts);
        }

        tables.Progress.Growth?.Cells = new(model, cell => values[cell].Count == 0 ? null : values[cell][values[cell].Count - 1]);
    }

    public SearchTables Tables { get; }

    /// <summary>Whether the constraint has kept a state out.</summary>
    public bool WasCut { get; private set; }

    /// <summary>Whether the constraint on steps has kept one out.</summary>
    public bool WasStepCut { get; private set; }

    /// <summary>Whether some step has changed something.</summary>
    public bool HasMoved { get; private set; }

    /// <summary>The labels that some process has been at.</summary>
    public IEnumerable<int> Labels =>
        values
            .SelectMany((each, cell) => Enumerable.Range(0, each.Count).Select(k => model.LabelOf(cell, each[k])))
            .Where(label => label >= 0);

    /// <summary>Searches for what it has been told to <see cref="Judge"/>.</summary>
    public Exploration Explore()
    {
        var sizes = values.Select(each => Math.Max(model.Variety(each[0]), 2L * each.Count));
        return StateLayout.Fit(sizes, hasMonitors: false, layout => Exploration.Run(new RelationSource(this, layout)));
    }

    /// <summary>Sets what the next search looks for.</summary>
    public void Judge(List<string> open)
    {
        var properties = model.Properties.Where(property => open.Contains(property.Name)).ToList();
        invariants = [.. properties.SelectMany(property => property.Always.Select(part => (property.Name, TreeOf(part.Test))))];

        // To a search, a claim that something is possible is an invariant that it wants to see broken.
        invariants =
        [
            .. invariants,
            .. from property in properties
            where property.Possible is { IsOfStep: false }
            select (property.Name, Tree(now => !property.Possible!.Test(now))),
        ];
        wantedSteps =
        [
            .. from property in properties
            where property.Possible is { IsOfStep: true }
            select (property.Name, Tree(now => !property.Possible!.Test(now))),
        ];
        rules = [.. properties.SelectMany(property => property.Steps.Select(part => (property.Name, part.Test)))];
        judgesDeadlock = open.Contains(FormalModel.NoDeadlock);
        var judges = open.Contains(Property.Assertions);
        if (judges != judgesAssertions)
            steps =
            [
                .. Enumerable
                    .Range(0, processes)
                    .Select(p => model.StepsOf(p, judges).Select(part => Tree(now => Numbered(part(now)))).ToArray()),
            ];
        judgesAssertions = judges;
    }

    public ReadTree<bool> TreeOf(StateTest test) => tests.TryGetValue(test, out var tree) ? tree : tests[test] = Tree(test.Invoke);

    public object[] StateOf(int[] parts) => [.. values.Select((each, cell) => each[parts[cell]])];

    /// <summary>What is wrong with an initial state that a search would not find: it may be outside the constraint.</summary>
    public (Finding Finding, int[] Start)? AtStart(List<string> open)
    {
        (string, ReadTree<bool>)[] demands =
        [
            .. from property in model.Properties
            where open.Contains(property.Name)
            from part in property.Initially
            select (property.Name, TreeOf(part.Test)),
        ];
        foreach (var state in demands.Length + constraints.Length > 0 ? starts : [])
        {
            try
            {
                if ((Broken(demands, state) ?? (IsWithin(state) ? null : Broken(invariants, state))) is { } property)
                    return (Violation(property), state);
            }
            catch (ProtocolException error)
            {
                return (Finding.Of(error), state);
            }
        }

        return null;
    }

    public IEnumerable<int[]> Beginnings() => starts.Where(parts => IsWithin(parts) && IsKept(parts));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Expand<T>(ulong* state, ulong* next, BitField[] fields, int words, ref T successors)
        where T : struct, ISuccessors
    {
        Span<int> now = stackalloc int[values.Length];
        Span<int> after = stackalloc int[values.Length];
        for (var cell = 0; cell < now.Length; cell++)
            now[cell] = fields[cell].Read(state);
        var move = Standing;
        try
        {
            if (JumpsToRepresentatives && View?.Of(now) is { } representative)
            {
                PackedState.Copy(state, next, words);
                for (var cell = 0; cell < now.Length; cell++)
                    next[fields[cell].Word] ^= fields[cell].Change(now[cell], representative[cell]);
                successors.Add(next, words, Jump);
                return;
            }

            var finding = (Broken(invariants, now) ?? Broken(wantedSteps, now)) is { } broken ? Violation(broken) : null;
            var isStuck = finding is null && !mayStutter.Of(now) && judgesDeadlock;
            var admitsAll = rules.Length + constraints.Length + model.StepConstraints.Count == 0 && View is null;
            for (var p = 0; p < processes && finding is null; p++)
            {
                var choice = 0;
                for (var part = 0; part < steps[p].Length && finding is null; part++)
                {
                    var (outcomes, failure) = steps[p][part].Of(now);
                    move = new() { Choice = new(p, 0) };
                    finding = failure;
                    for (var k = 0; k < outcomes.Length && finding is null; k++)
                    {
                        (isStuck, move) = (false, new() { Choice = new(p, choice++) });
                        if (!admitsAll && !Admits(now, after, outcomes[k], out finding))
                            continue;
                        PackedState.Copy(state, next, words);
                        foreach (var (cell, value) in outcomes[k])
                            next[fields[cell].Word] ^= fields[cell].Change(now[cell], value);
                        if (!HasMoved && !PackedState.AreEqual(state, next, words))
                            HasMoved = true;
                        successors.Add(next, words, move);
                    }
                }
            }

            move = finding is null ? Standing : move;
            if ((finding ?? (isStuck ? Violation(FormalModel.NoDeadlock) : null)) is { } found)
                successors.Found([found], move);
        }
        catch (ProtocolException error)
        {
            successors.Found([Finding.Of(error)], move);
        }
    }

    // A step that is no block has one outcome, and its choice is whatever its access gives.
    public Route RouteOf(int[] beginning, List<Choice> prefix, List<Choice>? loop = null)
    {
        var declaration = Tables.Declaration.Only(
            judgesAssertions == true ? Property.Assertions : Tables.Declaration.Properties.First(each => each != Property.Assertions)
        );
        if (JumpsToRepresentatives && View is not null)
            (prefix, loop) = WithoutJumps(beginning, prefix, loop);
        var start = model.StartOf(declaration, StateOf(beginning));
        var execution = new Execution(declaration, start);
        List<Choice> choices = [];
        foreach (var step in prefix.Concat(loop ?? []).Where(step => step.Process >= 0))
        {
            if (execution.Processes[step.Process].IsStopped)
                return new(start, choices);
            choices.Add(execution.Processes[step.Process].Next.Kind == EventKind.Atomic ? step : execution.Plainest(step.Process));
            execution.Step(choices[^1]);
        }

        return new(start, choices, loop is null ? null : new(prefix.Count + 1, choices.Count));
    }

    // It needs no message, as the replay that confirms the violation words it.
    private static Finding Violation(string property) => new(property, "", default);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static string? Broken((string Property, ReadTree<bool> Test)[] demands, ReadOnlySpan<int> state)
    {
        foreach (var (property, test) in demands)
            if (!test.Of(state))
                return property;
        return null;
    }

    private ReadTree<T> Tree<T>(Func<CellReader, T> evaluate) => new(values, Tables.Budget, evaluate);

    private NumberedSteps Numbered(ProcessSteps given) =>
        new(
            Array.ConvertAll(given.Outcomes, writes =>
                Array.ConvertAll(writes, each => (each.Cell, values[each.Cell].NumberOf(each.Value)))
            ),
            given.Failure
        );

    private bool IsWithin(ReadOnlySpan<int> state)
    {
        foreach (var constraint in constraints)
        {
            if (constraint.Of(state))
                continue;
            WasCut = true;
            return false;
        }

        return true;
    }

    // As in TLC, a step out of the constraint is judged, and so is the state that it leads to. So is one that the view takes for another.
    private bool Admits(ReadOnlySpan<int> now, Span<int> after, (int Cell, int Value)[] writes, out Finding? finding)
    {
        now.CopyTo(after);
        foreach (var (cell, value) in writes)
            after[cell] = value;
        finding = null;
        if (now.SequenceEqual(after))
            return true;
        var (broken, isAllowed) =
            rules.Length + model.StepConstraints.Count == 0 ? (null, true) : JudgeStep(now.ToArray(), after.ToArray());
        var isWithin = broken is null && IsWithin(after) && isAllowed;
        if (isWithin && !HasMoved)
            HasMoved = true;
        var isKept = isWithin && IsKept(after);
        finding = (isKept ? null : broken ?? Broken(invariants, after)) is { } property ? Violation(property) : null;
        return isKept;
    }

    /// <summary>The property that a step breaks, if any, and whether the constraint on steps allows it.</summary>
    private (string? Broken, bool IsAllowed) JudgeStep(int[] now, int[] after)
    {
        Tables.Budget.RequireTime();
        bool Passes(StepTest test) =>
            test(cell => values[cell][now[cell]], cell => now[cell] == after[cell] ? null : values[cell][after[cell]]);
        if (Array.Find(rules, rule => !Passes(rule.Test)).Property is { } broken)
            return (broken, true);
        if (model.StepConstraints.All(Passes))
            return (null, true);
        WasStepCut = true;
        return (null, false);
    }

    private sealed record NumberedSteps((int Cell, int Value)[][] Outcomes, Finding? Failure);
}

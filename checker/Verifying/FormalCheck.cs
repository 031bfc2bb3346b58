namespace Doorway.Checker;

/// <summary>Decides the properties of a <see cref="FormalModel"/> whose steps are as written, on its own states.</summary>
internal sealed class FormalCheck(SearchTables tables, Verdicts verdicts)
{
    private readonly Declaration declaration = tables.Declaration;
    private readonly FormalModel model = tables.Declaration.Formal!;
    private readonly RelationSystem system = new(tables);

    private bool WasCut => system.WasCut || system.WasStepCut;

    public Evidence Evidence()
    {
        var evidence = new Evidence(declaration.Processes);
        foreach (var label in system.Labels)
            evidence.Note(Event.OfNote(EventKind.Mark, process: 0, label));
        return evidence;
    }

    public void Decide()
    {
        try
        {
            DecideAll();
        }
        finally
        {
            // Also where a limit has ended the search, as the verdicts so far stand.
            LeftOut().ForEach(verdicts.BoundedBy);
        }
    }

    private void DecideAll()
    {
        List<string> open =
        [
            .. declaration.Properties.Where(name => name == Property.Assertions || declaration.OwnProperty(name) is not null),
        ];
        var states = 0L;
        while (open.Count > 0)
        {
            system.Judge(open);
            var outcome = system.AtStart(open) is var (finding, start) ? new(0, [finding], system.RouteOf(start, [])) : Search();
            states = outcome.RequireNoError().States;
            if (outcome.Route is null)
                break;
            open.Remove(outcome.Findings[0].Property);
            verdicts.Confirm(outcome.Findings[0].Property, outcome.Route);
        }

        var endless = model.Properties.Where(property => open.Contains(property.Name) && property.Liveness.Count > 0).ToList();
        foreach (var property in open.Except(endless.Select(each => each.Name)))
        {
            if (declaration.Describe(property).Kind != PropertyKind.Reachability)
                verdicts.Set(property, Unrefuted(states));
            else if (LeftOut() is [_, ..] limits)
                verdicts.Set(
                    property,
                    new(
                        Verdict.Inconclusive,
                        $"{property} is true in none of the {Names.Count(states, "state")}, but may be in one that {string.Join(" or ", limits)} leaves out"
                    )
                );
            else
                verdicts.Unreached(property, Evidence(), states);
        }

        if (endless.Count > 0)
            DecideLiveness(endless, states);
    }

    private SearchOutcome Search()
    {
        using var search = system.Explore();
        return search.Outcome();
    }

    /// <summary>The parts of the configuration that have kept some state out of the search. Nothing shows that a view hides only what does
    /// not matter, so it counts as soon as it has taken two states for one.</summary>
    private List<string> LeftOut() =>
        [
            .. system.WasCut ? [Verdicts.Constraint] : Array.Empty<string>(),
            .. system.WasStepCut ? ["the action constraint"] : Array.Empty<string>(),
            .. system.View is { HasMerged: true } ? ["the view"] : Array.Empty<string>(),
        ];

    // An algorithm that cannot move has shown nothing. Plain TLA+ is also used just to list states and test each.
    private PropertyVerdict Unrefuted(long states) =>
        states == 0 ? new(Verdict.Inconclusive, FormalModel.NoStartWithin)
        : model.Names.Count == 0 ? new(Verdict.Holds, "the module has no variables, and its assumptions are true")
        : !system.HasMoved && !model.IsAlgorithm && states > 1
            ? new(Verdict.Holds, $"all {Names.Count(states, "state")}, which are initial ones: no step changes a state")
        : !system.HasMoved ? new(Verdict.Inconclusive, "no step ever changes the state")
        : new(
            Verdict.Holds,
            $"all {Names.Count(states, "state")}{(WasCut ? " within the constraint" : "")}{(system.View is { HasMerged: true } ? ", as far as the VIEW tells them apart" : "")}"
        );

    /// <summary>Where some step of a lasso already breaks the property, the steps up to that one say all, and need no loop.</summary>
    private Route UpToViolation(FormalProperty property, Route lasso)
    {
        var execution = new Execution(declaration.Only(property.Name), lasso.Start);
        var taken = 0;
        while (!execution.Judge.IsOver && taken < lasso.Steps.Count)
            execution.Step(lasso.Steps[taken++]);
        return execution.Judge.IsOver ? new(lasso.Start, lasso.Steps[..taken]) : lasso;
    }

    private void DecideLiveness(List<FormalProperty> properties, long states)
    {
        system.Judge([]);
        system.JumpsToRepresentatives = true;
        using var graph = new SearchGraph(system.Explore());
        var truths = new GraphTruths(graph, system);
        Route? Satisfying(params Temporal[] formulas) =>
            LassoSearch.Find(graph, truths, new(TemporalKind.All, [.. model.Assumed, .. formulas]));
        foreach (var property in properties)
        {
            if (property.Liveness.Select(part => Satisfying(part.Test.Not())).FirstOrDefault(route => route is not null) is { } found)
                verdicts.Confirm(property.Name, UpToViolation(property, found));
            else if (WasCut)
                verdicts.Set(
                    property.Name,
                    new(
                        Verdict.Inconclusive,
                        $"nothing breaks {property.Name} within the constraint, but it speaks of endless executions, and some leave that"
                    )
                );
            else if (model.Assumed.Count > 0 && Satisfying() is null)
                verdicts.Set(property.Name, new(Verdict.Inconclusive, "no execution satisfies the specification"));
            else
                verdicts.Set(property.Name, Unrefuted(states));
        }
    }
}

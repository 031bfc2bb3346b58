namespace Doorway.Checker;

/// <summary>
/// Tells whether calls keep to their declared steps only because a cut-off or the workload ends their retries, be it their own or that
/// of the process which makes them retry. Such calls get longer when the bounds are doubled.
/// </summary>
internal sealed class StepBoundCheck(SearchTables tables, Verdicts verdicts)
{
    private readonly Declaration declaration = tables.Declaration;
    private Climb? climb;

    /// <summary>Whether a call of this operation keeps to a declared bound under any bounds of the search, and so cannot starve.</summary>
    public Predicate<int> SurelyReturns()
    {
        var isRefuted =
            declaration.JudgesBuiltIn(Property.WaitFreedom)
            && verdicts.IsDecided(Property.WaitFreedom)
            && !verdicts.Holds(Property.WaitFreedom);
        var areKept = declaration.OperationsById.Any(IsBounded) && !isRefuted && Climb().Doubt is null;
        return operation => areKept && operation >= 0 && IsBounded(declaration.OperationsById[operation]);
    }

    public void Decide()
    {
        if (declaration.JudgesBuiltIn(Property.WaitFreedom) && verdicts.Holds(Property.WaitFreedom))
            verdicts.Earn(Property.WaitFreedom, "a longer call", tables, Climb);
    }

    private static bool IsBounded(OperationInfo operation) => operation.MostSteps is not null;

    // Every length counts, and not only the greatest, as a long call of fixed length would mask one that grows.
    private static Waits Measure(SearchTables searched)
    {
        var operations = searched.Declaration.OperationsById;
        var monitor = new WaitFreedomMonitor(operations, searched.Declaration.Processes) { Lengths = [] };
        var outcome = Exploration.OutcomeOf(WholeSystem.Of(searched), [monitor]).RequireNoError();
        var waits = new Waits(outcome.States) { Failure = outcome.Findings.FirstOrDefault()?.Message };
        var loops = searched.Loops();
        waits.Measure(loops);
        waits.BehindFixedCutOff = null;
        foreach (var calls in monitor.Lengths!.GroupBy(call => (call.Process, call.Operation)).OrderBy(calls => calls.Key))
        {
            var (p, id) = calls.Key;
            var name = operations[id].Name;
            var lines = searched.Processes[p].Nodes.Where(node => node.Operation == id).Select(Line.Of).Intersect(loops[p].Lines).ToList();
            var longest = new LongestCall(p, name);
            waits.Measure(longest, [(int)calls.Max(call => call.Steps)]);
            var limitsItself = lines.TrueForAll(line => loops[p].PassesOf(line) is not null);
            foreach (var alike in calls.GroupBy(call => call.Returns))
            {
                Wait[] ceilings = [longest, .. lines.Select(line => new Passes(p, line, BeforeCutOff: !alike.Key))];
                waits.Add(new CallSteps(p, name, alike.Key), alike.Select(call => (int)call.Steps), limitsItself ? ceilings : null);
            }

            // A cut-off at a constant is common in a workload, and hides no step unless some call retries.
            if (lines.Exists(loops[p].MayRetry))
                waits.BehindFixedCutOff ??= $"process {p}'s {name} goes round a loop";
        }

        return waits;
    }

    private Climb Climb() => climb ??= FirstClimb();

    // Beyond the declared steps, a retry that takes even one step a turn has had room to show.
    private Climb FirstClimb()
    {
        var ladder = new BoundLadder(tables, Measure) { Aim = declaration.OperationsById.Max(operation => operation.MostSteps ?? 0) };
        var result = ladder.Climb(() => tables.Budget.Aside(long.MaxValue, () => Measure(tables)));
        if (result.Support is null || ladder.ShortOfAim is not { } top)
            return result;
        if (CouldLoop())
            return new(
                $"a call has a loop that some values would keep going, and no bound above its declared steps could be searched{top.Declaration.Limits()}"
            );
        var rescaling = new Rescaling(tables);
        return new SampledRung(top, rescaling, tables.Budget).Doubt() is { } doubt ? new(doubt + rescaling.Remedy) : result;
    }

    /// <summary>Whether the tables know of results, even if no execution has given them, that a call with a bound would go round on.</summary>
    private bool CouldLoop() =>
        new TakenEdges(tables, _ => true).Loop(step => step.IsInCall && IsBounded(declaration.OperationsById[step.From.Operation]));
}

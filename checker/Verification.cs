namespace Doorway.Checker;

/// <summary>One check: the searches that its properties need, and the verdicts that come of them.</summary>
internal sealed class Verification(Instance instance, CheckOptions options, CancellationToken interrupt)
{
    private readonly Budget budget = new(options, interrupt);
    private readonly Dictionary<string, PropertyVerdict> verdicts = [];
    private Automata automata = null!;
    private StateGraph? graph;
    private Report? counterexample;

    private StateGraph Graph => graph ??= new(automata);

    public Report Run()
    {
        Bounds? bounds = null;
        string? doubt = null;
        try
        {
            automata = new(
                instance,
                new(instance),
                budget,
                needsSections: options.Bounds || Array.Exists(instance.Properties, Property.IsLiveness)
            );
            DecideSafety();
            DecideLiveness();
            bounds = options.Bounds ? StepBounds.Of(Graph) : null;
        }
        // Beyond a violation, code may meet what its author ruled out. That must not hide the violation.
        catch (Exception thrown) when (thrown is LimitException || thrown is BadInputException && counterexample is not null)
        {
            doubt =
                thrown is LimitException
                    ? $"{thrown.Message}, after {Names.Count(budget.States, "state")}"
                    : $"the search could not go on: {thrown.Message}";
        }
        finally
        {
            graph?.Dispose();
        }

        var properties = instance.Properties.ToDictionary(
            property => property,
            property => verdicts.GetValueOrDefault(property) ?? new(Verdict.Inconclusive, doubt!)
        );
        var report = Report.Of(
            instance,
            "check",
            properties,
            new() { States = budget.States, Seconds = Math.Round(budget.Seconds, 3) },
            doubt
        );
        return report with { Violation = counterexample?.Violation, Trace = counterexample?.Trace, Bounds = bounds };
    }

    // All together, and again without those that fail, so that each gets a shortest counterexample.
    private void DecideSafety()
    {
        var open = instance.Properties.Where(property => !Property.IsLiveness(property)).ToList();
        if (open.Count == 0)
            return;

        // After a transient fault, only what can follow any number of system steps counts.
        var settled = instance.Fault == Fault.Transient ? new FairCycles(Graph, new(Graph.All())) : null;
        while (open.Count > 0)
        {
            using var search = Exploration.Run(
                automata,
                PropertyMonitor.For(instance, open, instance.Defaults),
                settled?.States.Select(Graph.States.PartsOf) ?? automata.Beginnings()
            );
            if (search.Objection is not { } objection)
            {
                foreach (var property in open)
                    verdicts[property] = Unrefuted(property, search);
                return;
            }

            var (beginning, path) = search.PathTo(objection.State);
            if (objection.Last is { } last)
                path.Add(last);
            foreach (var finding in objection.Findings.DistinctBy(finding => finding.Property))
            {
                open.Remove(finding.Property);
                if (finding.IsLimit)
                    verdicts[finding.Property] = new(Verdict.Inconclusive, finding.Message);
                else if (settled is null)
                    Confirm(finding.Property, search.PartsOf(beginning), path, null);
                else
                    ConfirmLasso(finding.Property, settled, Graph.States.IdOf(search.PartsOf(beginning)), path);
            }
        }
    }

    private PropertyVerdict Unrefuted(string property, Exploration search)
    {
        if (Property.NeedsDoorway(property) && search.Space.DoorwayLoops())
            return Property.DoorwayWaits;

        // An object's built-in properties speak of its calls, and say nothing if none ever returns.
        var speaksOfCalls = !instance.IsLock && Property.All.Contains(property);
        return Holds(search, vacuous: !search.Space.SawCompletion && (search.Space.SawCutOff || speaksOfCalls));
    }

    private void DecideLiveness()
    {
        // Lockout freedom first: where it holds, so does deadlock freedom.
        var open = instance.Properties.Where(Property.IsLiveness).OrderByDescending(Liveness.AdmitsCompletions).ToList();
        if (open.Count == 0)
            return;
        var judged = FairCycles.Judged(Graph);
        foreach (var property in open)
        {
            var starving = new FairCycles?[instance.Processes];
            if (verdicts.GetValueOrDefault(Property.LockoutFreedom)?.Verdict != Verdict.Holds)
                budget.ForEach(starving.Length, Graph.IsWorthThreads, p =>
                    starving[p] = FairCycles.Starving(Graph, property, p, judged) is { States.Count: > 0 } found ? found : null
                );
            var entries = starving
                .OfType<FairCycles>()
                .Select(cycles => (Cycles: cycles, Entry: cycles.States.MinBy(Graph.States.DepthOf)))
                .ToList();
            if (entries.Count == 0)
                verdicts[property] = Holds(Graph.States, vacuous: !CompletesWithin(judged));
            else
            {
                var (cycles, entry) = entries.MinBy(each => Graph.States.DepthOf(each.Entry));
                ConfirmLasso(property, cycles, entry, []);
            }
        }
    }

    private bool CompletesWithin(bool[] states)
    {
        for (var id = 0; id < states.Length; id++)
            foreach (var arc in states[id] ? Graph.From(id) : [])
                if (arc.Has(MoveTraits.Completes) && states[arc.Target])
                    return true;
        return false;
    }

    private PropertyVerdict Holds(Exploration search, bool vacuous)
    {
        var limits = instance
            .Parameters.Where(parameter => parameter.Role != ParameterRole.Plain)
            .Select(parameter => $"{parameter.Name}={instance.ValueOf(parameter)}")
            .ToList();
        var within = limits.Count == 0 ? "" : $", with {string.Join(" and ", limits)}";
        if (vacuous && search.Space.SawCutOff)
            return new(Verdict.Inconclusive, $"no operation completes before a process is cut off{within}; raise the bound");
        if (vacuous)
            return new(Verdict.Inconclusive, "no operation ever completes");
        var when = search == graph?.States || instance.Fault != Fault.Transient ? "" : " after recovery";
        return new(Verdict.Holds, $"all {Names.Count(search.Count, "state")}{when}{within}");
    }

    private void ConfirmLasso(string property, FairCycles cycles, int entry, List<Choice> afterwards)
    {
        var ((beginning, prefix), loop) = (Graph.States.PathTo(entry), cycles.LoopFrom(entry));
        Confirm(
            property,
            Graph.States.PartsOf(beginning),
            [.. prefix, .. loop, .. afterwards],
            new(prefix.Count + 1, prefix.Count + loop.Count)
        );
    }

    // Tables have no source lines, and are not the code. A violation counts once the code itself has been seen to commit it.
    private void Confirm(string property, int[] beginning, List<Choice> path, TraceLoop? loop)
    {
        var replayed = Replayer.Record(instance.Only(property), "check", automata.StartOf(beginning), path, loop);
        var confirmed = replayed.Properties[property] is { Verdict: Verdict.Violated } verdict ? verdict : null;
        verdicts[property] = confirmed
            ?? new(
                Verdict.Inconclusive,
                "the search found a violation that the code did not repeat; it may depend on something besides its registers"
            );
        if (
            confirmed is not null
            && (
                counterexample is null
                || property == Property.DeadlockFreedom && counterexample.Violation!.Property == Property.LockoutFreedom
            )
        )
            (counterexample, budget.Violated) = (replayed, property);
    }
}

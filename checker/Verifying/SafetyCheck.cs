namespace Doorway.Checker;

/// <summary>Decides the properties that monitors judge: all together, and again without those decided, so that each gets a path of its own.</summary>
internal sealed class SafetyCheck(Searches searches, Verdicts verdicts)
{
    private const long StepsForPairs = 1_000_000;

    /// <summary>A search of all processes that settles what sampling has left open may be this large.</summary>
    private const long StatesForCoverage = 2_000_000;

    private readonly SearchTables tables = searches.Tables;
    private readonly Declaration declaration = searches.Tables.Declaration;
    private readonly List<string> open =
    [
        .. searches.Tables.Declaration.Properties.Where(property =>
            !searches.Tables.Declaration.Describe(property).IsLiveness && !verdicts.IsDecided(property)
        ),
    ];

    public void Decide()
    {
        if (declaration.Fault == Fault.Transient && open.Count > 0)
            DecideAfterRecovery(searches.Graph);
        for (var hasTriedPairs = false; open.Count > 0; )
        {
            if (searches.Small(open) is { } small)
                Conclude([.. open], small);
            else if (hasTriedPairs)
                Conclude([.. open], searches.Large(open));
            else
            {
                hasTriedPairs = true;
                var proof = new PairProof(searches, open);
                Conclude(proof);
                foreach (var pair in proof.Suspects)
                    while (open.Count > 0 && searches.Between(pair, open) is { } found)
                        Conclude([.. open], found);
            }
        }
    }

    private static bool StaysInDoorway(TakenEdge step) =>
        step.From.Section == Section.Doorway && !step.Edge.IsStimulus && step.Edge.Target?.Section is Section.Doorway or Section.CutOff;

    private bool WaitsInDoorway(TakenEdges edges) =>
        edges.Loop(StaysInDoorway)
        || edges.CountToCutOff(StaysInDoorway, sameRegister: true)
        || new Rescaling(tables).DoorwayWalksOn(edges);

    // After a transient fault, only what can follow any number of system steps counts.
    private void DecideAfterRecovery(StateGraph graph)
    {
        var settled = new Subgraph(graph, graph.All()).FairCycles();
        while (open.Count > 0)
        {
            var system = WholeSystem.Of(tables);
            var monitors = searches.MonitorsOf(open);
            using var search = Exploration.Run(system, monitors, settled.Nodes.Select(graph.Search.PartsOf));
            var outcome = search.Outcome().RequireNoError();
            if (search.FirstFinding is null)
            {
                Exhausted([.. open], new(outcome, monitors, []), new(tables, edge => edge.TakenBy == system), " after recovery");
                return;
            }

            var (beginning, path) = search.PathToFinding();
            var parts = search.PartsOf(beginning);
            var entry = settled.Nodes.Find(id => graph.Search.PartsOf(id).AsSpan().SequenceEqual(parts));
            Found(outcome with { Route = graph.RouteTo(entry, settled.LoopFrom(entry), path) }, []);
        }
    }

    private void Conclude(List<string> properties, MonitoredSearch search)
    {
        if (search.Outcome.Route is null)
            Exhausted(properties, search, new(tables), Reduction.Describe(search.Reductions));
        else
            Found(search.Outcome, search.Reductions);
    }

    private void Found(SearchOutcome outcome, string[] reductions)
    {
        foreach (
            var finding in outcome.Findings.Where(finding => finding.Kind != FindingKind.Error).DistinctBy(finding => finding.Property)
        )
        {
            open.Remove(finding.Property);
            verdicts.Reduced(finding.Property, reductions);
            if (finding.Kind == FindingKind.Limit)
                verdicts.Set(finding.Property, new(Verdict.Inconclusive, finding.Message));
            else
                verdicts.Confirm(finding.Property, outcome.Route!);
        }
    }

    private void Exhausted(List<string> properties, MonitoredSearch search, TakenEdges taken, string when)
    {
        var evidence = taken.Evidence();
        foreach (var monitor in search.Monitors)
            monitor.AddEvidence(evidence);
        if (properties.Exists(property => declaration.Describe(property).NeedsDoorway) && WaitsInDoorway(taken))
            evidence.WaitedInDoorway = ProcessSet.All(declaration.Processes);
        foreach (var property in properties)
        {
            open.Remove(property);
            verdicts.Reduced(property, search.Reductions);
            if (declaration.Describe(property).Kind == PropertyKind.Reachability)
                verdicts.Unreached(property, evidence, search.Outcome.States);
            else
                verdicts.Set(property, verdicts.Unrefuted(property, evidence, search.Outcome.States, when));
        }
    }

    // What pairs reach proves nothing, so the evidence is that of real executions. Where it falls short, the property stays open.
    private void Conclude(PairProof proof)
    {
        if (proof.Proved.Count == 0)
            return;
        tables.Budget.CountTogether(proof.States);
        var sampling = searches.Reducer!.Sampling;
        sampling.Extend(StepsForPairs);
        if (sampling.Unseen.Count > 0 && tables.Budget.Within(StatesForCoverage, () => searches.Large(proof.Proved)) is { } search)
        {
            Conclude(proof.Proved, search);
            return;
        }

        var evidence = new TakenEdges(tables).Evidence();
        var reach = $"each of {proof.Pairs:N0} pairs of processes, whatever the others do: {Names.Count(proof.States, "state")} in all";
        var mayBeCutOff = evidence.CutOff.IsEmpty && sampling.Unseen.Any(milestone => milestone.Kind == EventKind.CutOff);
        foreach (
            var property in proof.Proved.Where(property =>
                !declaration.Describe(property).NeedsDoorway || !WaitsInDoorway(sampling.Possible)
            )
        )
        {
            var verdict = new EvidenceRule(declaration, evidence, isSearch: true).VerdictOn(property, reach + declaration.Limits());
            if (verdict.Verdict != Verdict.Holds)
                continue;
            open.Remove(property);
            verdicts.Set(property, verdict);
            verdicts.Reduced(property, [Reduction.Folding, Reduction.Pairs]);
            verdicts.IsCoverageSampled |= sampling.Unseen.Count > 0;
            if (!mayBeCutOff)
                continue;
            verdicts.Qualify(property, "a cut-off may be reachable");
            verdicts.BoundedBy(Verdicts.CutOff);
        }
    }
}

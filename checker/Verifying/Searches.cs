namespace Doorway.Checker;

/// <summary>A search of some monitors, and how it was reduced.</summary>
internal sealed record MonitoredSearch(SearchOutcome Outcome, List<PropertyMonitor> Monitors, string[] Reductions);

/// <summary>The searches that one check can make, each in the cheapest way that its options allow.</summary>
internal sealed class Searches(SearchTables tables, CheckOptions options, ISearchCluster? cluster) : IDisposable
{
    private const int TriesForShortest = 10;
    private const int MostStatesOfTwo = 200_000;

    private readonly Declaration declaration = tables.Declaration;
    private StateGraph? graph;
    private bool isGraphLarge;

    public SearchTables Tables => tables;

    /// <summary>Null if reductions are off, or the medium has parts, which no reduction takes into account.</summary>
    public Reducer? Reducer { get; } = options.Reductions && !tables.Declaration.Medium.HasParts ? new(tables) : null;

    /// <summary>Whether some search was too large to be made in the plain way.</summary>
    public bool WasLarge { get; private set; }

    public bool HasSpread { get; private set; }

    /// <summary>All states and steps.</summary>
    public StateGraph Graph => graph ??= new(WholeSystem.Of(tables));

    /// <summary>The same, if it is small or there already.</summary>
    public StateGraph? SmallGraph()
    {
        if (!isGraphLarge)
            graph ??= IfSmall(() => new StateGraph(WholeSystem.Of(tables)));
        isGraphLarge = graph is null;
        return graph;
    }

    /// <summary>Searches without reductions. Returns null if the search proves large, and might be reduced.</summary>
    public MonitoredSearch? Small(List<string> properties) =>
        Reducer is { MayApply: true } ? IfSmall(() => Whole(properties, Exploration.OutcomeOf)) : null;

    public MonitoredSearch Large(List<string> properties, bool swapsProcesses = true)
    {
        var monitors = MonitorsOf(properties);
        if (Reducer?.ForSafety(monitors, swapsProcesses) is not { } system)
            return Whole(properties, Search);
        try
        {
            var outcome = Search(system, monitors);
            system.MarkTaken();
            return (outcome.RequireNoError().Route is null ? null : Shortest(properties)) ?? new(outcome, monitors, system.Reductions);
        }
        catch (AsymmetryException)
        {
            return Large(properties, swapsProcesses: false);
        }
    }

    /// <summary>A search in which only two processes move, if it finds something. Unlike a pair's, its executions are real.</summary>
    public MonitoredSearch? Between(ProcessSet pair, List<string> properties)
    {
        var monitors = MonitorsOf(properties);
        var outcome = tables.Budget.Aside(MostStatesOfTwo, () =>
            Exploration.OutcomeOf(new WholeSystem(tables, pair.ToArray()), monitors).RequireNoError()
        );
        return outcome?.Route is null ? null : Shortest(properties) ?? new(outcome, monitors, [Reduction.Pairs]);
    }

    public List<PropertyMonitor> MonitorsOf(List<string> properties) => PropertyMonitors.For(declaration, properties, declaration.Defaults);

    public void Dispose() => graph?.Dispose();

    private SearchOutcome Search(TransitionSystem system, List<PropertyMonitor> monitors)
    {
        if (cluster is null || system is SurroundingsSystem)
            return Exploration.OutcomeOf(system, monitors);
        HasSpread = true;
        return SpreadSearch.Run(system, monitors, cluster);
    }

    // A reduced search counts folded steps as one, so the plain search gets a second, longer try at a counterexample.
    private MonitoredSearch? Shortest(List<string> properties) =>
        tables.Budget.Aside(TriesForShortest * options.MostPlainStates, () => Whole(properties, Exploration.OutcomeOf));

    private MonitoredSearch Whole(List<string> properties, Func<TransitionSystem, List<PropertyMonitor>, SearchOutcome> search)
    {
        var monitors = MonitorsOf(properties);
        return new(search(WholeSystem.Of(tables), monitors).RequireNoError(), monitors, []);
    }

    private T? IfSmall<T>(Func<T> search)
        where T : class
    {
        var small = tables.Budget.Within(options.MostPlainStates, search);
        WasLarge |= small is null;
        return small;
    }
}

namespace Doorway.Checker;

/// <summary>
/// Tells whether a cut-off hides an endless wait, by doubling the bounds: such a wait lasts longer on each rung, and any other soon
/// stops growing. This is evidence and no proof, as a wait could begin to grow beyond the last rung.
/// </summary>
internal sealed class Ladder(StateGraph graph, Func<StateGraph, Waits> measure)
{
    /// <summary>Rungs this cheap are climbed to the top, as a long wait that ends can mask a short one that grows.</summary>
    private const int CheapStates = 5000;
    private const int CheapWork = 500_000;

    /// <summary>Of dearer ones there are this many, while the laps still grow or, on a modest rung, the rounds.</summary>
    private const int DearRungs = 2;
    private const int ModestStates = 100_000;
    private const int MostStates = 4_000_000;
    private const int MostReplays = 500;
    private static readonly int[] ReplayFactors = [64, 2];

    private readonly Instance instance = graph.Automata.Instance;

    private List<ParameterInfo> Bounds =>
        field ??= instance.Parameters.FindAll(each => each.Role == ParameterRole.SearchBound) is { Count: > 0 } bounds
            ? bounds
            : instance.Parameters.FindAll(each => each.Role == ParameterRole.Workload);

    /// <summary>Why the cut-offs cannot be trusted, or null. <paramref name="waits"/> are those of the graph itself.</summary>
    public string? Doubt(Waits waits)
    {
        if (waits.Longest.Count == 0)
            return null;
        var upper = RungOf(graph, waits);
        var lower = upper.IsCheap || upper.Fixed is not null ? null : Build(instance, 0.5);
        for (var dear = 0; upper is { Fixed: null, Waits: { IsEndless: false, Longest.Count: > 0 } }; )
        {
            if (!upper.IsCheap && (!IsWorthClimbing(lower, upper) || dear++ == DearRungs) || Build(upper.Instance, 2) is not { } next)
                break;
            (lower, upper) = (upper, next);
        }

        if ((upper.Fixed ?? lower?.Fixed) is { } site)
            return $"the one after {site} does not move with a bound, so it cannot be tested; take its bound from setup.SearchBound";
        if (upper.Waits.IsEndless)
            return $"a process can wait for ever{upper.Instance.Limits()}; check with that bound to see how";
        return (lower ?? Build(instance, 0.5)) is { } below
            ? Grown(below, upper)
            : $"it could not be tested{instance.Limits()}, as no search with half or twice that bound ends";
    }

    private static bool IsWorthClimbing(Rung? lower, Rung upper) =>
        lower is null
        || upper.States <= MostStates / 2 && Grown(lower, upper) is not null
        || upper.States <= ModestStates
            && upper.Waits.Longest.Any(each => each.Value.Rounds > lower.Waits.Longest.GetValueOrDefault(each.Key).Rounds);

    // Laps decide, as rounds go on growing for a while even in a fair lock: more tickets make longer queues.
    private static string? Grown(Rung lower, Rung upper)
    {
        foreach (
            var (wait, after) in upper
                .Waits.Longest.OrderByDescending(each => each.Value.Rounds)
                .ThenBy(each => (each.Key.Waiter, each.Key.Stopped))
        )
        {
            var before = lower.Waits.Longest.GetValueOrDefault(wait);
            if (after.Laps <= before.Laps || after.Rounds <= before.Rounds)
                continue;
            var (waiter, stopped) = (
                wait.Waiter is null ? "they" : $"process {wait.Waiter}",
                wait.Waiter == wait.Stopped ? "it" : $"process {wait.Stopped}"
            );
            return $"{waiter} can wait until {stopped} is cut off{(wait.After.File is null ? "" : $" after {wait.After}")}, "
                + $"and the longer the higher the bound is: {Names.Count(before.Rounds, "fair round")}{lower.Instance.Limits()}, "
                + $"and {after.Rounds:N0}{upper.Instance.Limits()}";
        }

        return null;
    }

    // Whether the same results lead the process to the same cut-off under other bounds.
    private static bool IsCutOffAgain(Footprint step, Instance instance, Instance other)
    {
        var process = new Process(other, step.Process);
        foreach (var input in step.From.Lineage().Skip(1).Select(node => node.Via).Append(step.Input))
        {
            if (process.IsStopped || input == Node.FaultBegins && !process.CanFault)
                break;
            var result = input;
            if (input >= 0 && process.Next is { Kind: EventKind.Read or EventKind.Update, Id: var id } && id < instance.Slots.Count)
                result = Math.Max(0, other.Slots[id].Family.Domain.Translate(instance.Slots[id].Family.Domain, input));
            ProcessTable.Take(process, Math.Min(result, process.Results - 1));
        }

        return process.Section == Section.CutOff;
    }

    /// <summary>Null if that changes no bound, or the protocol refuses it.</summary>
    private Instance? Scaled(Instance from, double factor)
    {
        var values = from.Scenario.Parameters.ToDictionary();
        foreach (var bound in Bounds)
            values[bound.Name] = (int)Math.Clamp(Math.Ceiling(from.ValueOf(bound)!.Value * factor), bound.Least, bound.Most);
        try
        {
            return Bounds.TrueForAll(bound => values[bound.Name] == from.ValueOf(bound))
                ? null
                : new(from.Protocol, from.Scenario with { Parameters = values }, exhaustive: true);
        }
        catch (BadInputException)
        {
            return null;
        }
    }

    private Rung? Build(Instance from, double factor)
    {
        var budget = graph.Automata.Budget;
        var rung = Scaled(from, factor) is not { } scaled ? null : budget.Aside(factor < 1 ? long.MaxValue : MostStates, () =>
            {
                using var other = new StateGraph(new(scaled, graph.Automata.Purity, budget, needsSections: true));
                return RungOf(other, measure(other));
            });

        // Running out of time must not pass for the top of the ladder.
        budget.RequireTime();
        return rung;
    }

    private Rung RungOf(StateGraph searched, Waits waits)
    {
        var automata = searched.Automata;
        var isCheap = searched.States.Count <= CheapStates && automata.Processes.Sum(table => table.Work) <= CheapWork;
        var higher = ReplayFactors.Select(factor => Scaled(automata.Instance, factor)).OfType<Instance>().ToList();
        if (higher.Count == 0 && Bounds.Count > 0)
            return new(automata.Instance, waits, searched.States.Count, isCheap, null);
        var ends = waits.Longest.Keys.Select(wait => (wait.Stopped, wait.After)).ToHashSet();
        var cutOffs = new Footprints(automata).All.FindAll(step =>
            step.IsCutOff && ends.Contains((step.Process, (step.From.Merged ?? step.From).Next.Site))
        );
        var stride = cutOffs.Count / MostReplays + 1;
        var unmoved = cutOffs.Where(
            (step, k) => k % stride == 0 && higher.TrueForAll(other => IsCutOffAgain(step, automata.Instance, other))
        );
        return new(
            automata.Instance,
            waits,
            searched.States.Count,
            isCheap,
            unmoved
                .Select(step =>
                    step.From.Lineage().LastOrDefault(node => node.Next.Site.File is not null)?.Next.Site.ToString() ?? "its start"
                )
                .FirstOrDefault()
        );
    }

    /// <summary><paramref name="Fixed"/> is the line before a cut-off that a higher bound does not put off.</summary>
    private sealed record Rung(Instance Instance, Waits Waits, long States, bool IsCheap, string? Fixed);
}

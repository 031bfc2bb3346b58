namespace Doorway.Checker;

/// <summary>One check: the searches that its properties need, and the report that comes of them.</summary>
internal sealed class Verification(Declaration declaration, CheckOptions options, ISearchCluster? cluster, CancellationToken interrupt)
{
    /// <summary>Up to this many states, a search without merging settles which of two lines that behave alike were reached.</summary>
    private const int MostStatesForCoverage = 100_000;

    private static readonly TimeSpan TimeForSmallerSizes = TimeSpan.FromSeconds(5);

    private readonly Budget budget = new(options, interrupt)
    {
        Where = cluster is null ? "" : " in the tool itself, which more silos do not relieve",
    };
    private readonly Verdicts verdicts = new(declaration);
    private SearchTables? tables;
    private FormalCheck? formal;
    private bool wasLarge;
    private bool hasSpread;

    private SearchProgress Progress => field ??= new(budget, options.Progress);

    public Report Run()
    {
        Bounds? bounds = null;
        Exception? cause = null;
        LimitException? met = null;
        try
        {
            bounds = Decide();
        }
        catch (LimitException limit)
        {
            met = limit;
            verdicts.StoppedBy = limit.Option;
            var growth = Progress.Growing();
            verdicts.Doubt = $"{limit.Message}, after {Names.Count(budget.States, "state")}{(growth is null ? "" : $"; {growth}")}";
        }
        catch (SettledException settled)
        {
            var because = settled.Growth is { } growth ? $", as {growth}" : "";
            verdicts.Doubt = $"stopped early, at the violation of {Progress.Violation!.Property}{because}";
        }
        // Beyond a violation, code may meet what its author ruled out. That must not hide the violation.
        catch (Exception thrown) when (thrown is BadInputException or ErrorFoundException && verdicts.HasCounterexample)
        {
            verdicts.Doubt = $"the search could not go on: {thrown.Message}";
        }
        catch (ErrorFoundException found)
        {
            cause = verdicts.ConfirmError(found);
        }

        var evidence = Covered();
        var report = verdicts.Conclude(new() { States = budget.States, Seconds = Math.Round(budget.Elapsed.TotalSeconds, 3) }, evidence);
        return (report with { Bounds = bounds })
            .Noting(
                bounds is null || evidence.CutOff.IsEmpty ? null : "a cut-off was reached, and the bounds leave out what would follow it"
            )
            .Noting(Spreading())
            .Noting(met?.Option is { } option ? $"{option} raises that limit" : null)
            .Noting(met is null ? null : SizeThatFinishes())
            .OrThrow(cause);
    }

    private Bounds? Decide()
    {
        if (options.Bounds && declaration.Surroundings is { HasNetwork: true })
            throw new BadInputException(
                $"--bounds counts accesses to registers, and {declaration.Definition.Name} sends messages; simulate and run count those"
            );
        var needsSections = options.Bounds || declaration.Judged.Any(property => property.IsLiveness);
        tables = new(declaration, declaration.Definition.WatchPurity(), Progress, needsSections);
        if (Array.Exists(tables.Processes, table => table.First.Section == Section.Failed))
            new Recording(declaration, "check", Start.Draw(declaration, new(0))).RequireNoError();
        verdicts.OnViolation = violation =>
        {
            Progress.Violation = violation;
            if (options.StopsAtViolation)
                throw new SettledException();
        };
        if (declaration.Formal is { IsExact: true })
        {
            formal = new(tables, verdicts);
            formal.Decide();
            if (!declaration.IsLock && !options.Bounds)
                return null;
        }

        // A process stops itself at the constraint, but not if it begins beyond it. Then only the monitor ends, which the tables do not show.
        if (declaration.Formal is { HasStartOutside: true })
            verdicts.BoundedBy(Verdicts.Constraint);
        using var searches = new Searches(tables, options, cluster);
        try
        {
            new SafetyCheck(searches, verdicts).Decide();
            var stepBounds = new StepBoundCheck(tables, verdicts);
            stepBounds.Decide();
            new LivenessCheck(searches, verdicts, stepBounds).Decide(neededAnyway: options.Bounds || !declaration.IsLock);
            new TemporalCheck(tables, verdicts).Decide();
            new NonblockingCheck(searches, verdicts, stepBounds).Decide();

            // A specification says itself whether it may come to a stop, and has no-deadlock if it may not.
            if (!declaration.IsLock && declaration.Formal is null && !verdicts.HasCounterexample)
                new StuckCheck(tables, verdicts, () => searches.Graph).Decide();
            return options.Bounds ? StepBounds.Of(searches.Graph) : null;
        }
        finally
        {
            wasLarge = searches.WasLarge;
            hasSpread = searches.HasSpread;
        }
    }

    private string? Spreading() =>
        cluster is null ? null
        : hasSpread
            ? $"the search for safety was spread over {cluster.Name}; the tables, and any search of pairs or for liveness, stayed on this machine"
        : $"nothing was spread over {cluster.Name}: small searches, pairs, liveness, transient faults, messages, timers and crashes stay on this machine";

    // Tries ever more processes, for a small share of the time that the check was given.
    private string? SizeThatFinishes()
    {
        var undecided = declaration
            .Properties.Where(property => declaration.Describe(property).IsLiveness && !verdicts.IsDecided(property))
            .ToArray();
        var until = budget.Elapsed + TimeSpan.FromTicks(Math.Min(options.MaxTime.Ticks / 4, TimeForSmallerSizes.Ticks));
        string? advice = null;
        for (
            var n = Math.Max(2, ProcessRange.Of(declaration.Definition.About).Least);
            n < declaration.Processes && undecided.Length > 0;
            n++
        )
        {
            var limits = options with
            {
                MaxTime = until - budget.Elapsed,
                Spent = default,
                StopsAtViolation = false,
                Bounds = false,
                Progress = null,
            };
            try
            {
                var smaller = new Declaration(
                    declaration.Definition,
                    declaration.Scenario with
                    {
                        Processes = n,
                        Properties = undecided,
                    },
                    exhaustive: true
                );
                var trial = new Verification(smaller, limits, null, interrupt);
                trial.Decide();
                advice = $"{string.Join(" and ", undecided)} can be decided with -n {n}, in {Names.Count(trial.budget.States, "state")}";
            }
            catch (Exception thrown) when (thrown is LimitException or BadInputException or ErrorFoundException)
            {
                break;
            }
        }

        return advice;
    }

    private Evidence Covered()
    {
        if (tables is null)
            return new(declaration.Processes);
        if (formal is not null && !declaration.IsLock)
            return formal.Evidence();
        var taken = new TakenEdges(tables);
        if (taken.AreExact || budget.States > MostStatesForCoverage || wasLarge || verdicts.HasCounterexample)
            return taken.Evidence();
        var exact = budget.Aside(MostStatesForCoverage, () =>
        {
            var unmerged = tables.Unmerged();
            Exploration.OutcomeOf(WholeSystem.Of(unmerged), []).RequireNoError();
            return new TakenEdges(unmerged);
        });
        return (exact ?? taken).Evidence();
    }
}

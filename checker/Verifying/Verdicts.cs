namespace Doorway.Checker;

/// <summary>
/// What a check has found so far. Tables have no source lines, and are not the code, so a finding counts once a replay has seen the
/// code itself do it.
/// </summary>
internal sealed class Verdicts(Declaration declaration)
{
    /// <summary>The names of two bounds that no parameter stands for.</summary>
    public const string CutOff = "a cut-off",
        Constraint = "the constraint";

    private const string NotRepeated = "the search found what the code did not repeat; it may depend on something besides its registers";

    private const string SampledCoverage = "what was reached is taken from sampled executions; others may reach more";

    private readonly Dictionary<string, PropertyVerdict> decided = [];
    private readonly Dictionary<string, IReadOnlyList<string>> reductions = [];
    private readonly List<Witness> witnesses = [];
    private readonly List<string> otherBounds = [];
    private readonly List<(string Property, string Words)> supports = [];
    private Report? counterexample;
    private Violation? unreached;
    private Violation? error;

    /// <summary>What to save if there is no counterexample.</summary>
    private Trace? trace;

    public Action<Violation>? OnViolation { get; set; }

    /// <summary>Why the check as a whole cannot hold.</summary>
    public string? Doubt { get; set; }

    /// <summary>Whether some of what no execution reached is only known not to have been sampled.</summary>
    public bool IsCoverageSampled { get; set; }

    /// <summary>The processes that were found to wait for ever, and were taken for servers.</summary>
    public ProcessSet Serving { get; set; }

    /// <summary>The limit of the check that left some properties undecided.</summary>
    public string? StoppedBy { get; set; }

    public bool HasCounterexample => counterexample is not null;

    public bool IsDecided(string property) => decided.ContainsKey(property);

    public bool Holds(string property) => decided.GetValueOrDefault(property)?.Verdict == Verdict.Holds;

    public void Set(string property, PropertyVerdict verdict) => decided[property] = verdict;

    /// <summary>Makes every verdict bounded by something that neither the parameters nor the evidence show, such as a constraint.</summary>
    public void BoundedBy(string bound) => otherBounds.Add(bound);

    public void Reduced(string property, string[] names)
    {
        if (names.Length > 0)
            reductions[property] = names;
    }

    public void Qualify(string property, string caveat) =>
        decided[property] = decided[property] with { Detail = $"{decided[property].Detail}; {caveat}" };

    /// <summary>A verdict that holds must earn that on the ladder, whose bounds could hide what is named as <paramref name="hidden"/>.</summary>
    public void Earn(string property, string hidden, SearchTables tables, Func<Climb> climb)
    {
        if (!Holds(property))
            return;

        // A limit may end the climb, and must then leave the property undecided.
        decided.Remove(property, out var verdict);
        var (doubt, support) = climb();
        decided[property] = doubt is null ? verdict! : new(Verdict.Inconclusive, $"{BoundLadder.Hider(tables)} may hide {hidden}: {doubt}");
        if (support is not null)
            supports.Add((property, support));
    }

    /// <summary>The verdict for a property that a whole search has not refuted.</summary>
    public PropertyVerdict Unrefuted(string property, Evidence evidence, long states, string when)
    {
        IsCoverageSampled = false;
        var reach = $"all {Names.Count(states, "state")}{when}{declaration.Limits()}";
        return new EvidenceRule(declaration, evidence, isSearch: true).VerdictOn(property, reach);
    }

    /// <summary>
    /// Gives the verdict for a state that was claimed to be reachable, and was not reached. There is no execution to show.
    /// </summary>
    public void Unreached(string property, Evidence evidence, long states)
    {
        var message = $"{property} is true in none of the {Names.Count(states, "state")}{declaration.Limits()}";
        var beyond =
            !evidence.CutOff.IsEmpty ? $"a cut-off; {declaration.RaiseTheBound()}"
            : declaration.Parameters.Any(each => each.Role == ParameterRole.Workload) ? $"that workload; {declaration.RaiseTheBound()}"
            : declaration.Parameters.Any(each => each.Role == ParameterRole.SearchBound) ? $"that bound; {declaration.RaiseTheBound()}"
            : evidence.FilledMedium ? $"{declaration.Medium.Capacity!.AsObstacle}; raise it"
            : null;
        if (new EvidenceRule(declaration, evidence, isSearch: true).OfFleetingPlaces(property) is { } fleeting)
            decided[property] = new(Verdict.Inconclusive, fleeting);
        else if (beyond is not null)
            decided[property] = new(Verdict.Inconclusive, $"{message}, but may be beyond {beyond}");
        else
        {
            decided[property] = new(Verdict.Violated, message);
            unreached = unreached ?? new(property, message, [], [], 0);
        }
    }

    /// <summary>Replays the steps to a violation or a witness.</summary>
    public void Confirm(string property, Route route, Coins? coins = null)
    {
        var replayed = Replayer.Record(declaration.Only(property), "check", route.Start, route.Steps, route.Loop, coins);
        var verdict = replayed.Properties[property];
        if (replayed.Witnesses is [var witness])
        {
            witnesses.Add(witness);
            decided[property] = verdict;
            trace = trace ?? replayed.Trace;
        }
        else if (verdict.Verdict == Verdict.Violated)
            Violated(replayed);
        else
            decided[property] = new(Verdict.Inconclusive, NotRepeated);
    }

    /// <summary>Replays the steps to an error, and returns what the code threw there.</summary>
    public Exception? ConfirmError(ErrorFoundException found)
    {
        // Liveness is left out if possible, as a replay ends at a deadlock that it can prove on the way.
        var safety = declaration
            .Properties.Where(property => !declaration.Describe(property).IsLiveness || declaration.OwnProperty(property) is not null)
            .ToArray();
        var judged = declaration.Scenario with { Properties = safety.Length > 0 ? safety : [.. declaration.Properties] };
        Declaration Fresh() => new(declaration.Definition, judged, exhaustive: true);
        var replayed = Replayer.Record(Fresh(), "check", found.Start, found.Path);
        if (replayed.Violation is not null)
            Violated(replayed);
        else
        {
            error = replayed.Error ?? throw found.InnerException ?? new ProtocolException(found.Message);
            trace = replayed.Trace;
        }
        Doubt = error is null ? $"the search could not go on: {found.Message}" : SampleVerdicts.StoppedAtError;
        return new Recording(Fresh(), "check", found.Start).Follow(found.Path).Execution.Thrown;
    }

    /// <summary>Shows how an object gets stuck. Its other properties stand as they are, but it does not hold as a whole.</summary>
    public void Stuck(string message, Start start, List<Choice> path)
    {
        var recording = new Recording(declaration, "check", start).Follow(path);
        witnesses.Add(
            Witness.Of(recording.Tell(new(Witness.Stuck, message, ProcessSet.All(declaration.Processes)))) with
            {
                IsStuck = true,
            }
        );
        trace = new(recording.Header, recording.Steps, Verdict.Inconclusive, message);
        MayBeStuck(message);
    }

    public void MayBeStuck(string message)
    {
        Doubt = message;
        foreach (var property in declaration.Properties.Where(name => declaration.Describe(name).IsLiveness && Holds(name)))
            decided[property] = new(Verdict.Inconclusive, message);
    }

    public Report Conclude(Stats stats, Evidence evidence)
    {
        evidence.Serving = Serving;
        var bounds = BoundsOfSearch(evidence);
        var undecided = new PropertyVerdict(Verdict.Inconclusive, Doubt!).Within([.. bounds, StoppedBy ?? "an early stop"]);
        var properties = declaration.Properties.ToDictionary(
            property => property,
            property => decided.GetValueOrDefault(property)?.Within(bounds) ?? undecided
        );
        var report = Conclusion
            .Of(declaration, "check", properties, stats, evidence, Doubt)
            .Noting(IsCoverageSampled ? SampledCoverage : null);
        foreach (var alike in supports.Where(each => Holds(each.Property)).GroupBy(each => each.Words, each => each.Property))
            report = report.Noting($"for {string.Join(" and ", alike)}, {alike.Key}");
        return report.Noting(report.Verdict == Verdict.Holds ? new EvidenceRule(declaration, evidence, isSearch: true).Note : null) with
        {
            Reason = error?.Message ?? report.Reason,
            Violation = counterexample?.Violation ?? (error is null ? unreached : null),
            Reductions = reductions.Count > 0 ? reductions : null,
            Error = error,
            Witnesses = witnesses.Count > 0 ? witnesses : null,
            Trace = counterexample?.Trace ?? (unreached is null || error is not null ? trace : null),
        };
    }

    // A bound counts even where no cut-off was reached, as the code may have used it in any way.
    private List<string> BoundsOfSearch(Evidence evidence)
    {
        List<string> bounds =
        [
            .. from parameter in declaration.Parameters
            where parameter.Role != ParameterRole.Plain
            select $"{parameter.Name}={declaration.ValueOf(parameter)}",
        ];
        if (!evidence.CutOff.IsEmpty && bounds.Count == 0)
            bounds.Add(declaration.Formal is null ? CutOff : Constraint);
        if (evidence.FilledMedium)
            bounds.Add(declaration.Medium.Capacity!.AsBound);
        return [.. bounds.Union(otherBounds)];
    }

    // Counterexamples are ranked: safety before liveness, a certain loop before one that needs luck, and a deadlock before a lockout.
    private int Rank(Report found) =>
        !declaration.Describe(found.Violation!.Property).IsLiveness
            ? 0
            : (
                found.Trace!.Header.Coins == Coins.CannotEscape || found.Trace.Steps.All(step => step.Action != EventKind.Coin.Name())
                    ? 1
                    : 3
            ) + (declaration.Describe(found.Violation.Property).ForbidsStarvation ? 1 : 0);

    private void Violated(Report replayed)
    {
        var property = replayed.Violation!.Property;
        decided[property] = replayed.Properties[property];
        if (counterexample is not null && Rank(replayed) >= Rank(counterexample))
            return;
        counterexample = replayed;
        OnViolation?.Invoke(replayed.Violation);
    }
}

namespace Doorway.Languages.Tla;

/// <summary>
/// Sorts the disjuncts of the next-state action into processes. Any sorting gives the same states, as long as steps stay whole. To split
/// or delay them, or to make a lock of them, each actor must be exactly one process, and this tells if it is not.
/// </summary>
internal sealed class ProcessCut
{
    private readonly ModuleFiles files;
    private readonly Compiler compiler;
    private readonly Formulas formulas;

    /// <summary>The keys of <c>pc</c> where that is a function.</summary>
    private readonly Set? selves;
    private readonly bool isSequential;

    public ProcessCut(List<LabelledStep> steps, Layout layout, ModuleFiles files, Compiler compiler, Formulas formulas)
    {
        (this.files, this.compiler, this.formulas) = (files, compiler, formulas);
        var counter = layout.FirstValueOf(LabelledStep.Counter);
        (selves, isSequential) = ((counter as Function)?.Keys, counter is Word);
        var idle = steps.FindAll(step =>
            step.Label?.Text is null or LabelledStep.Done
            && layout.UseOf([step.Action]).Written.Count == 0
            && !step.Action.Walk().OfType<Assertion>().Any()
        );
        Stuttering = Actor.AnyOf(idle);
        List<LabelledStep> moving = [.. steps.Except(idle)];
        var groups = moving.GroupBy(step => step.Key).OrderBy(group => group.Key).ToList();
        Obstacle = FindObstacle(groups);
        Actors =
            groups.Count is 0 or > ProcessSet.Capacity || Obstacle is not null && !files.HasTranslation
                ? [new(null, moving.ConvertAll(step => selves is null ? step : step with { Label = null }), layout)]
                : groups.ConvertAll(group => new Actor(group.Key, [.. group], layout));
    }

    public List<Actor> Actors { get; }

    /// <summary>The disjuncts that belong to no process and write nothing.</summary>
    public Term Stuttering { get; }

    /// <summary>Why the actors are not the processes, or null if they are.</summary>
    public (Place Place, string Reason)? Obstacle { get; }

    private static string TooMany(int processes) => $"this has {processes} processes, and the limit is {ProcessSet.Capacity}";

    private (Place, string)? FindObstacle(List<IGrouping<Value?, LabelledStep>> groups)
    {
        var root = files.Root.Place;
        var assignments = groups.ConvertAll(group =>
            group.SelectMany(step => step.Action.Walk()).Where(term => Layout.Given(term) is not null).ToList()
        );
        var isAlgorithm = assignments.Exists(some => some.Exists(term => files.TranslationAt(term.Place) is not null));
        if (!isAlgorithm && (selves is null || groups.Exists(group => group.Any(step => step.Label is null))))
            return (root, "this is plain TLA+, which does not say which steps belong to one process; write it in PlusCal");
        if (Math.Max(selves?.Count ?? 0, groups.Count) is > ProcessSet.Capacity and var count)
            return (root, TooMany(count));
        HashSet<Value> seen = [];
        foreach (var (group, some) in groups.Zip(assignments))
        {
            var told = some.Where(term => !isAlgorithm || files.TranslationAt(term.Place) is not null);
            var authors = told.SelectMany(AuthorsOf).Distinct().ToList();
            var place = group.First().Action.Place;
            if (authors is [null] or [_, _, ..])
                return (place, Lumped);
            if (authors is [{ } only] && !seen.Add(only))
                return (place, $"the steps of one process are spread over several actions; {Remedy}");
            if (authors is [] && group.Key is null && groups.Count > 1)
                return (place, $"this step belongs to no process; {Remedy}");
        }

        return null;
    }

    private static string Lumped =>
        $"this action has the steps of several processes, which cannot be told apart; {Remedy}, with a constant set of at most {ProcessSet.Capacity} for each";

    private static string Remedy => @"the next-state action must be a disjunction of P or \E self \in S : P(self)";

    /// <summary>The processes that an assignment may be a step of, with null for one that is not known before the search.</summary>
    private IEnumerable<Value?> AuthorsOf(Term assignment)
    {
        if (selves is not null)
            return Layout.Given(assignment)!.Name != LabelledStep.Counter ? []
                : assignment is Assignment { Updates: { } updates } ? updates.Select(update => formulas.TryValueOf(update.Path[0]))
                : [null];

        if (isSequential)
            return [Set.Empty];

        // The translator leaves pc out where each process has one label. The definition that a step lies in is then its process.
        return compiler.Selves.TryGetValue(assignment, out var self) ? [formulas.TryValueOf(self)]
            : files.TranslationAt(assignment.Place)!.ProcessAt(assignment.Place.Line) is { } name ? [new Word(name, isModelValue: true, 0)]
            : [Set.Empty];
    }
}

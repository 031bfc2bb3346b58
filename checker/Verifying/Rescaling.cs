namespace Doorway.Checker;

/// <summary>The protocol of some tables under other bounds, to see what those hide.</summary>
internal sealed class Rescaling(SearchTables tables)
{
    /// <summary>A cut-off counts as fixed if bounds this many times as high do not put it off.</summary>
    private const int FarHigher = 16;

    /// <summary>Of the ways to one cut-off, about so many are tried under higher bounds.</summary>
    private const int MostReplays = 100;

    private const int MostStepsOfDoorway = 10_000;

    private readonly Declaration declaration = tables.Declaration;

    /// <summary>
    /// The parameters that are changed together: every search bound, and every workload that the user has not fixed. A fixed one is
    /// judged as given, unless there is nothing else that could move a cut-off.
    /// </summary>
    public List<ParameterInfo> Bounds { get; } =
        OpenBounds(tables.Declaration) is var open && (open.Count > 0 || !tables.HasCutOff)
            ? open
            : [.. tables.Declaration.Parameters.Where(each => each.Role == ParameterRole.Workload)];

    /// <summary>The advice that goes with a doubt.</summary>
    public string Remedy =>
        !tables.HasCutOff && Bounds.Count > 0 && Bounds.TrueForAll(each => each.Role == ParameterRole.Workload)
            ? $"; {string.Join(' ', Bounds.Select(each => $"--param {each.Name}={declaration.ValueOf(each)}"))} judges that workload alone"
            : "";

    /// <summary>Whether anything bounds the searches that these tables have had, and could hide a wait.</summary>
    public static bool HasBounds(SearchTables tables) => OpenBounds(tables.Declaration).Count > 0 || tables.HasCutOff;

    public int LowestBoundOf(Declaration scaled) => Bounds.Select(each => scaled.ValueOf(each)!.Value).DefaultIfEmpty().Min();

    /// <summary>Null if that leaves some bound as it is, or the protocol refuses it.</summary>
    public Declaration? Scaled(Declaration from, double factor)
    {
        var values = from.Scenario.Parameters.ToDictionary();
        foreach (var bound in Bounds)
            values[bound.Name] = (int)Math.Clamp(Math.Ceiling(from.ValueOf(bound)!.Value * factor), bound.Least, bound.Most);

        // A bound that stays as it was would end the same waits on both rungs, and they would seem to have stopped growing.
        if (Bounds.Count == 0 || Bounds.Exists(bound => values[bound.Name] == from.ValueOf(bound)))
            return null;
        try
        {
            return new(from.Definition, from.Scenario with { Parameters = values }, exhaustive: true);
        }
        catch (BadInputException)
        {
            return null;
        }
    }

    /// <summary>Describes a cut-off that some search of the tables has reached, and that higher bounds do not put off; or is null.</summary>
    public string? FixedCutOff(SearchTables searched)
    {
        if (!searched.HasCutOff)
            return null;
        var own = searched.Declaration;
        var higher = Scaled(own, FarHigher) ?? Scaled(own, 2);
        var hasRoom = higher is not null && (own == declaration || Bounds.TrueForAll(each => own.ValueOf(each) * FarHigher <= each.Most));
        if (Bounds.Count > 0 && !hasRoom)
            return null;
        var tried =
            from step in new TakenEdges(searched).All
            where step.IsCutOff
            group step by (step.Process, Line.Of(step.From)) into alike
            let stride = alike.Count() / MostReplays + 1
            from step in alike.Where((_, k) => k % stride == 0)
            select step;
        return tried.Where(step => higher is null || new Rerun(step, own, higher).IsCutOff).Select(Describe).FirstOrDefault();
    }

    /// <summary>
    /// Whether higher bounds change only those steps of one rung that complete an operation under both, as they do where a workload counts
    /// calls. A wait in which nothing completes then never comes up against them.
    /// </summary>
    public bool ShowOnlyAtCompletions(SearchTables searched)
    {
        var own = searched.Declaration;
        if (Scaled(own, 2) is not { } higher || higher.Registers.Length != own.Registers.Length)
            return false;
        bool IsUnchanged(TakenEdge step)
        {
            tables.Budget.Check();
            var rerun = new Rerun(step, own, higher);
            return Array.Exists(step.Edge.Step, e => e.CompletesOperation) ? rerun.Completes : rerun.IsAlike && !step.IsCutOff;
        }

        return new TakenEdges(searched).All.TrueForAll(IsUnchanged);
    }

    /// <summary>
    /// Whether, in the steps of one rung, the bounds do nothing but limit how many operations each process begins, and every operation that
    /// ends is completed. An endless wait then fits under some bounds as a whole, unless others complete operations without end.
    /// </summary>
    public bool OnlyCountOperations(SearchTables searched)
    {
        var own = searched.Declaration;
        if (searched.HasCutOff || Scaled(own, 2) is not { } higher || higher.Registers.Length != own.Registers.Length)
            return false;
        bool IsUnchanged(TakenEdge step)
        {
            tables.Budget.Check();
            return !Array.Exists(step.Edge.Step, e => e.Kind is EventKind.GiveUp or EventKind.TimeOut)
                && new Rerun(step, own, higher) is { IsAlike: true } or { EndsWorkload: true } or { IsPastWorkload: true };
        }

        return new TakenEdges(searched).All.TrueForAll(IsUnchanged);
    }

    /// <summary>
    /// Whether a doorway that is cut off in a loop would go on in it under higher bounds, as one does that looks along an array for a
    /// free place. A scan would come to its end.
    /// </summary>
    public bool DoorwayWalksOn(TakenEdges taken)
    {
        if (Scaled(declaration, FarHigher) is not { } higher)
            return false;
        var farthest =
            from step in taken.All
            where step.IsCutOff && step.From.Section == Section.Doorway
            group step by (step.Process, Line.Of(step.From)) into alike
            select alike.MaxBy(step => step.From.Lineage().Count);
        return farthest.Any(step =>
            new Rerun(step, declaration, higher) is { IsCutOff: false } rerun && rerun.StaysInDoorway(step, MostStepsOfDoorway)
        );
    }

    private static List<ParameterInfo> OpenBounds(Declaration declaration) =>
        [
            .. declaration.Parameters.Where(each =>
                each.Role == ParameterRole.SearchBound
                || each.Role == ParameterRole.Workload && !declaration.Scenario.Parameters.ContainsKey(each.Name)
            ),
        ];

    private string Describe(TakenEdge cutOff)
    {
        var line = cutOff.From.Lineage().LastOrDefault(node => node.Site.File is not null)?.Site.ToString() ?? "its start";
        return declaration.Formal is null
            ? $"a cut-off that no bound moves: the one after {line} did not move with any bound that could be tried; "
                + "take its bound from setup.SearchBound, and keep that small"
            : $"the cut-off after {line}, which comes from the constraint, beyond which nothing was searched";
    }
}

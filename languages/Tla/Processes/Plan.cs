namespace Doorway.Languages.Tla;

/// <summary>What a process does at one label.</summary>
/// <param name="Action">All its disjuncts that could apply there.</param>
/// <param name="Site">The line in the algorithm, or else in the translation.</param>
/// <param name="WriteSites">By shared cell that it may write, the line that does.</param>
/// <param name="IsOneRead">Whether it surely reads at most one register, writes none and makes no choice.</param>
internal sealed record Station(Term Action, Site Site, Dictionary<int, Site> WriteSites, bool IsOneRead)
{
    /// <summary>Each string that it has, as often as it does. The labels that it goes to are among them.</summary>
    public List<string> Strings { get; } =
    [.. Action.Walk().OfType<Literal>().Select(literal => (literal.Value as Word)?.Text).OfType<string>()];

    /// <summary>The variables that it may write.</summary>
    public HashSet<string> Assigned { get; } = [.. Action.Walk().Select(Layout.Given).OfType<Variable>().Select(variable => variable.Name)];
}

/// <summary>
/// How a specification becomes processes and registers. A cell is local if one process alone uses it and it has one initial value. Any
/// other is a register, which has an owner if one process alone writes it.
/// </summary>
internal sealed class Plan
{
    private readonly Dictionary<(int Process, Value? Label), Station> stations = [];
    private readonly Dictionary<(string Variable, string? Options), (List<Set>, List<string>)> domains = [];

    public Plan(Specification specification)
    {
        Specification = specification;
        var actors = specification.Actors;
        int? Only(Func<CellUse, bool> test) => actors.Index().Where(each => test(each.Item.Use)).ToList() is [var only] ? only.Index : null;
        Owners = [.. Cells.Select((_, cell) => Only(use => use.Written.Contains(cell)))];
        var users = Cells
            .Select((_, cell) => actors.Count(actor => actor.Use.Read.Contains(cell) || actor.Use.Written.Contains(cell)))
            .ToList();
        IsShared = [.. users.Select(count => count > 1)];
        IsLocal = [.. Cells.Select((each, cell) => each.Initial is not null && users[cell] <= 1)];
        var shared = Cells.Where((_, cell) => users[cell] > 1).Select(cell => cell.Variable).ToHashSet();
        IsPrivate = [.. Cells.Select((each, cell) => IsLocal[cell] || !shared.Contains(each.Variable))];
        Kept =
        [
            .. actors.Select(
                (actor, p) => Cells.Select((each, cell) => IsLocal[cell] || Owners[cell] == p ? each.Initial : null).ToArray()
            ),
        ];
        Labels = [.. actors.SelectMany(actor => actor.Steps).Select(step => step.Label?.Text).OfType<string>().Distinct()];
        foreach (var (p, actor) in actors.Index())
        {
            var labels = HasLabels(p) ? actor.Steps.Select(step => step.Label).OfType<Word>().Distinct() : [];
            stations[(p, null)] = StationOf(p, HasLabels(p) ? actor.Steps.FindAll(step => step.Label is null) : actor.Steps);
            foreach (var label in labels)
                stations[(p, label)] = StationOf(p, actor.Steps.FindAll(step => (step.Label ?? label).Equals(label)));
        }

        ProcessNames = actors.ConvertAll(NameOf);
        var evaluator = specification.Evaluator;
        Constraints =
        [
            .. specification.Constraints.Select(term => (evaluator.TestOf(term), specification.Layout.UseOf([term]).Read, term.Place.Site)),
        ];
    }

    public Specification Specification { get; }

    public List<Cell> Cells => Specification.Layout.Cells;

    public int?[] Owners { get; }

    public bool[] IsLocal { get; }

    /// <summary>By cell, whether several processes use it.</summary>
    public bool[] IsShared { get; }

    /// <summary>By process, its value of <c>self</c> as text.</summary>
    public List<string> ProcessNames { get; }

    /// <summary>By cell, whether it is local, or is a register only because its initial value differs. No access to such a one counts.</summary>
    public bool[] IsPrivate { get; }

    /// <summary>By process and cell, the initial value of each that it need never read, as nobody else writes it.</summary>
    public Value?[][] Kept { get; }

    public List<string> Labels { get; }

    public List<(StateTest Test, HashSet<int> Cells, Site Site)> Constraints { get; }

    /// <summary>The first step that is seen to make two shared accesses.</summary>
    public Lazy<(Site Site, string Complaint)?> WideStep => field ??= new(() => new WideSteps(this).First());

    public Lazy<bool> HasStartWithin => field ??= new(() => Constraints.Count == 0 || Starts.Any(IsWithinConstraints));

    public Lazy<bool> HasStartOutside => field ??= new(() => Constraints.Count > 0 && !Starts.All(IsWithinConstraints));

    private IEnumerable<object[]> Starts => Enumerable.Range(0, Specification.Starts).Select(Specification.Layout.StartAt);

    public IEnumerable<Site> WriteSites =>
        stations.Values.SelectMany(station => station.WriteSites.Where(each => !IsPrivate[each.Key]).Select(each => each.Value)).Distinct();

    /// <summary>Whether a process knows its label without a read.</summary>
    public bool HasLabels(int process) => Specification.Actors[process].Counter is >= 0 and var cell && Kept[process][cell] is Word;

    public Station At(int process, Value? label) => stations.GetValueOrDefault((process, label)) ?? stations[(process, null)];

    /// <summary>The values that each of a variable's registers flickers over, and where that is said.</summary>
    public (List<Set> Values, List<string> Sources) FlickerOf(List<Cell> cells, string? options)
    {
        // Compiling is for one thread at a time.
        lock (domains)
        {
            return domains.TryGetValue((cells[0].Variable, options), out var known)
                ? known
                : domains[(cells[0].Variable, options)] = new FlickerDomains(Specification, options).Of(cells);
        }
    }

    private bool IsWithinConstraints(object[] state)
    {
        try
        {
            return Constraints.TrueForAll(each => each.Test(cell => state[cell]));
        }
        catch (ProtocolException)
        {
            // An engine that begins there reports the error, with the state.
            return true;
        }
    }

    // Where the translator has left pc out, a single process is known by its action, and only the algorithm has its value.
    private string NameOf(Actor actor)
    {
        var declared = actor is { Key: Word { IsModelValue: true } name, Counter: < 0 }
            ? Specification.Files.Translations.Values.Select(each => each.SelfOf(name.Text)).FirstOrDefault(self => self is not null)
            : null;
        try
        {
            var self = declared is null ? null : Specification.Formulas.Compile(Specification.InRoot(Parser.ParseExpression("", declared)));
            return (self is null ? actor.Key : Specification.Formulas.TryValueOf(self) ?? actor.Key)?.Format(100)
                ?? (Specification.Actors.Count == 1 ? "0" : "Next");
        }
        catch (TlaException)
        {
            // The root module need not see the names that the algorithm uses.
            return actor.Key!.Format(100);
        }
    }

    private Station StationOf(int process, List<LabelledStep> steps)
    {
        var action = Actor.AnyOf(steps);
        var translation = Specification.Files.Translations.GetValueOrDefault(action.Place.File ?? "");
        var label =
            steps.Select(step => step.Label).Distinct().ToList() is [{ } only] ? only.Text
            : steps is [_] ? translation?.OnlyLabel(action.Place.Line)
            : null;
        Site SiteOf(string? variable) => (label is null ? null : translation?.SiteOf(label, variable)) ?? action.Place.Site;
        var written = Specification.Layout.UseOf([action]).Written.Where(cell => !IsLocal[cell]).ToList();
        var sites = written.Select(cell => Cells[cell].Variable).Distinct().ToDictionary(variable => variable, SiteOf);
        return new(
            action,
            SiteOf(null),
            written.ToDictionary(cell => cell, cell => sites[Cells[cell].Variable]),
            written is [] && ReadsOf(process, action) <= 1
        );
    }

    // At most how many registers a term reads, where 2 stands for more, and for any choice.
    private int ReadsOf(int process, Term action)
    {
        var layout = Specification.Layout;
        bool ReadsRegister(Term term) => layout.UseOf([term]).Read.Any(cell => Kept[process][cell] is null);
        bool IsOneCell(Selection each) => layout.Cells[layout.Shapes[each.Variable!.Index].First].Path.Length <= each.Keys.Length;
        var terms = action.Walk(term => term is not (Unchanged or Prime or Selection { Variable: not null })).ToList();
        if (
            terms.Exists(term =>
                term is Pick or Disjunction or Exists && term.Level == Level.Action
                || term is Ranging or Call or Enabled && ReadsRegister(term)
            )
        )
            return 2;
        var shared = layout.UseOf([action]).Read.Where(cell => Kept[process][cell] is null).ToList();
        var selections = terms.OfType<Selection>().Where(each => each.Variable is not null && ReadsRegister(each)).ToList();
        return shared.Count <= 1 ? shared.Count
            : selections is [var only]
            && IsOneCell(only)
            && !only.Keys.Any(ReadsRegister)
            && layout.UseOf([only]).Read.IsSupersetOf(shared)
            && !terms.Contains(only.Variable!)
                ? 1
            : 2;
    }
}

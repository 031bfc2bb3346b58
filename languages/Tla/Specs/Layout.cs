namespace Doorway.Languages.Tla;

/// <summary>One cell of a state: a variable, or an element of one.</summary>
/// <param name="Variable">The variable's name.</param>
/// <param name="Path">The keys that lead to it.</param>
/// <param name="Initial">Its value in every initial state, or null if that differs.</param>
internal sealed record Cell(string Variable, Value[] Path, Value? Initial)
{
    public string? Index => Path is [] ? null : string.Join("][", Path.Select(key => key.Format(100)));

    public string Name => Path is [] ? Variable : $"{Variable}[{Index}]";
}

/// <summary>The cells that some terms may read, and those that they may write.</summary>
internal sealed record CellUse(HashSet<int> Read, HashSet<int> Written);

/// <summary>Cuts variables into cells: a function is cut as deeply as every assignment to it goes, if its domain cannot change.</summary>
internal sealed class Layout
{
    public const int MostCellsOfVariable = 256;

    private readonly Formulas formulas;
    private readonly InitialStates initial;
    private readonly List<string> variables;

    /// <summary>By variable and initial value, the values of its cells.</summary>
    private readonly Value[][][] pieces;

    public Layout(Formulas formulas, Numbering numbering, InitialStates initial, IEnumerable<Term> actions)
    {
        (this.formulas, this.initial, variables) = (formulas, initial, numbering.Variables);
        var givers = actions.SelectMany(action => action.Walk()).ToLookup(term => Given(term)?.Index);
        Shapes = new Shape[numbering.Variables.Count];
        pieces = new Value[Shapes.Length][][];
        foreach (var (index, name) in numbering.Variables.Index())
        {
            Value[] values = [.. initial.Values[index].Keys];
            var depth = givers[index].Select(giver => DepthOf(giver, values[0])).DefaultIfEmpty(1).Min();
            Shapes[index] = ShapeOf(values, depth, Cells.Count);
            while (Shapes[index].Count > MostCellsOfVariable)
            {
                TooWide.Add(name);
                depth = Math.Min(depth, Limits.ValueDepth) - 1;
                Shapes[index] = ShapeOf(values, depth, Cells.Count);
            }

            var cut = pieces[index] = Array.ConvertAll(values, value => Cut(Shapes[index], value));
            foreach (var (k, path) in Shapes[index].Paths().Index())
                Cells.Add(new(name, path, Array.TrueForAll(cut, each => each[k].Equals(cut[0][k])) ? cut[0][k] : null));
        }
    }

    public Shape[] Shapes { get; }

    public List<Cell> Cells { get; } = [];

    /// <summary>The variables that are cut less deeply than their assignments go, as that would make too many cells.</summary>
    public HashSet<string> TooWide { get; } = [];

    /// <summary>Every value that some cell can start with.</summary>
    public IEnumerable<Value> InitialValues => pieces.SelectMany(each => each).SelectMany(each => each);

    /// <summary>The variable to which a term can give a new value.</summary>
    public static Variable? Given(Term term) =>
        term is { Parts: [Prime, _] } and (Assignment { Keeps: false } or Pick) ? Prime.TargetOf(term.Parts[0])?.Behind : null;

    /// <summary>A variable's value in the first initial state, or null if there is no such variable.</summary>
    public Value? FirstValueOf(string variable) =>
        variables.IndexOf(variable) is >= 0 and var index ? initial.Values[index].Keys.First() : null;

    /// <summary>The cells of which an action may assign only a part, each with where it does.</summary>
    public IEnumerable<(int Cell, Place Place)> WrittenInPart(Term action) =>
        from assignment in action.Walk().OfType<Assignment>()
        from cell in PartlyAssigned(assignment)
        select (cell, assignment.Place);

    public object[] StartAt(int number)
    {
        var state = new object[Cells.Count];
        for (var variable = 0; variable < Shapes.Length; variable++)
            pieces[variable][initial[number][variable]].CopyTo(state, Shapes[variable].First);
        return state;
    }

    public CellUse UseOf(IEnumerable<Term> terms)
    {
        var use = new CellUse([], []);
        HashSet<Term> seen = [];
        for (var left = new Stack<Term>(terms); left.TryPop(out var term); )
            foreach (var inner in seen.Add(term) ? Note(term, use) : [])
                left.Push(inner);
        return use;
    }

    private static Value[] Cut(Shape shape, Value value)
    {
        var cells = new Value[shape.Count];
        shape.Split(value, (cell, part) => cells[cell - shape.First] = part);
        return cells;
    }

    private static Shape ShapeOf(Value[] values, int depth, int first)
    {
        if (
            depth == 0
            || values[0] is not Function { Keys: { Count: > 0 } keys }
            || !values.All(each => keys.Equals((each as Function)?.Keys))
        )
            return new(first, 1);
        var parts = new Shape[keys.Count];
        var next = first;
        for (var k = 0; k < parts.Length; next += parts[k++].Count)
            parts[k] = ShapeOf([.. values.Select(each => ((Function)each).Values[k]).Distinct()], depth - 1, next);
        return new(first, next - first, keys, parts);
    }

    // An update that lies deeper in the right side, as in IF c THEN [x EXCEPT !.a = 1] ELSE x, also leaves the other parts alone.
    private static bool UpdatesWithin(Term right, Variable variable) =>
        right.Walk().OfType<Amendment>().Any(update => update.Parts[0].Core == variable);

    private IEnumerable<int> PartlyAssigned(Assignment assignment) =>
        assignment switch
        {
            { Updates: { } updates, Target.Behind: { } variable } => from update in updates
            from cell in Reached(Shapes[variable.Index], update.Path)
            where Cells[cell].Path.Length < update.Path.Length
            select cell,
            { Parts: [Prime, var right], Target.Behind: { } variable }
                when Shapes[variable.Index].Keys is null && UpdatesWithin(right, variable) => Shapes[variable.Index].Cells,
            _ => [],
        };

    private int DepthOf(Term giver, Value first) =>
        giver switch
        {
            Assignment { Updates: { } updates } => updates.Min(update => update.Path.Length),
            Assignment
                when giver.Parts[1].Core is FunctionOf built
                    && first is Function old
                    && old.Keys.Equals(formulas.TryValueOf(built.Domain)) => 1,
            _ => 0,
        };

    /// <summary>Returns the parts that are still to be looked at.</summary>
    private IEnumerable<Term> Note(Term term, CellUse use)
    {
        switch (term)
        {
            case Unchanged { Parts: [Variable] } or Assignment { Keeps: true }:
                return [];
            case DomainOf { Parts: [Variable variable] } when Shapes[variable.Index].Keys is not null:
                return [];
            case Variable variable:
                use.Read.UnionWith(Shapes[variable.Index].Cells);
                return [];
            case Selection { Variable: { } variable } selection:
                use.Read.UnionWith(Reached(Shapes[variable.Index], selection.Keys));
                return selection.Keys;
            case Assignment { Updates: { } updates, Target: Variable variable }:
                use.Written.UnionWith(updates.SelectMany(update => Reached(Shapes[variable.Index], update.Path)));
                return updates.SelectMany(update => update.Path.Append(update.Value));
            case var _ when Given(term) is { } variable:
                use.Written.UnionWith(Shapes[variable.Index].Cells);
                return [term.Parts[1]];
            default:
                return term.Inner;
        }
    }

    private IEnumerable<int> Reached(Shape shape, Term[] keys) =>
        shape.Keys is null || keys is [] ? shape.Cells
        : formulas.TryValueOf(keys[0]) is not { } key ? shape.Parts!.SelectMany(part => Reached(part, keys[1..]))
        : shape.Keys.IndexOf(key) is >= 0 and var index ? Reached(shape.Parts![index], keys[1..])
        : [];
}

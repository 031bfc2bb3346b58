namespace Doorway.Languages.Tla;

/// <summary>A disjunct of the next-state action. One that the translator made of a label begins by testing <c>pc</c> for that.</summary>
internal sealed record LabelledStep(Term Action, Word? Label, Value? Key)
{
    public const string Counter = Algorithm.Counter;
    public const string Done = "Done";

    /// <summary>Without an algorithm there are no labels to show, so the step <paramref name="isTitled"/> with the name of its action.</summary>
    public static LabelledStep Of(Disjunct disjunct, Formulas formulas, bool isTitled)
    {
        var action = formulas.Compile(disjunct.Closure);
        if (action.Level > Level.Action)
            throw action.Place.Error("a temporal formula cannot be part of the next-state action");
        foreach (var turn in Enumerable.Reverse(disjunct.Turns))
            action = new Titled(turn, action);
        if (isTitled && formulas.TitleOf(disjunct) is { } title)
            action = new Titled(title, action);
        var guard = action.Core;
        while (guard is Conjunction { Parts: [var first, ..] })
            guard = first.Core;
        return (guard is Equality ? (guard.Parts[0].Core, formulas.TryValueOf(guard.Parts[1])) : default) switch
        {
            (Variable { Name: Counter }, Word label) => new(action, label, null),
            (Selection { Variable.Name: Counter, Keys: [var self], Level: Level.State }, Word label)
                when formulas.TryValueOf(self) is { } key => new(action, label, key),
            _ => new(action, null, disjunct.Key),
        };
    }
}

/// <summary>A PlusCal process: the steps that go by one element of <c>pc</c>.</summary>
internal sealed class Actor(Value? key, List<LabelledStep> steps, Layout layout)
{
    /// <summary>Its value of <c>self</c> or, where the translation does not have that, the name of its action. Null if it has neither.</summary>
    public Value? Key => key;

    public List<LabelledStep> Steps => steps;

    public Term Action { get; } = AnyOf(steps);

    public CellUse Use { get; } = layout.UseOf(steps.Select(step => step.Action));

    /// <summary>The cell of its element of <c>pc</c>, or -1.</summary>
    public int Counter { get; } =
        layout.Cells.FindIndex(cell => cell.Variable == LabelledStep.Counter && cell.Path.SequenceEqual(key is null ? [] : [key]));

    public static Term AnyOf(List<LabelledStep> some) =>
        some is [var only]
            ? only.Action
            : new Disjunction(some.FirstOrDefault()?.Action.Place ?? default, [.. some.Select(step => step.Action)]);
}

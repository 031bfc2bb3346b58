namespace Doorway.Languages.Tla;

internal sealed class Prime(Place place, Term operand) : Term(place, [operand], Level.Action)
{
    public override Value Eval(Frame frame)
    {
        if (frame.IsPrimed)
            throw Place.Error("a prime cannot stand here, in an initial predicate or under another prime");
        frame.IsPrimed = true;
        try
        {
            return operand.Eval(frame);
        }
        finally
        {
            frame.IsPrimed = false;
        }
    }

    /// <summary>What the left side of <c>=</c> or <c>\in</c> could give a value to. In an initial predicate that has no prime.</summary>
    public static Target? TargetOf(Term left) => (left is Prime prime ? prime.Parts[0] : left) as Target;

    public static bool Opens(Frame frame, Term left, Target target) =>
        (left is Prime ? Level.Action : Level.State) == frame.Acting && target.IsOpen(frame);
}

/// <summary><c>x' = e</c>, which gives x its next value if it has none yet.</summary>
internal sealed class Assignment(Place place, Term left, Term right) : Equality(place, left, right)
{
    public Target Target { get; } = Prime.TargetOf(left)!;

    /// <summary>Whether it is <c>x' = x</c>, which is no access.</summary>
    public bool Keeps { get; } = left is Prime && right is Variable && left.Parts[0] == right;

    /// <summary>For <c>x' = [x EXCEPT ...]</c>, the updates. They touch only the cells that they name.</summary>
    public Update[]? Updates { get; } =
        left is Prime && Prime.TargetOf(left) is Variable variable && right.Core is Amendment amendment && amendment.Parts[0] == variable
            ? amendment.Updates
            : null;

    public override bool Act(Frame frame, Rest? rest)
    {
        if (!Prime.Opens(frame, Parts[0], Target))
            return base.Act(frame, rest);
        if (Updates is null)
            return Target.Give(frame, Keeps ? null : Parts[1].Eval(frame), rest);
        if (Updates.Length > 1 && frame.ReadsAhead)
            ReadRightSide(frame);
        var variable = (Variable)Target;
        foreach (var update in Updates)
            if (Apply(frame, update) is var (part, value))
                variable.Write(frame, part, value, rest);
        return variable.GoOn(frame, rest);
    }

    /// <summary>Makes the reads that the assignment needs, and no write.</summary>
    public void ReadRightSide(Frame frame)
    {
        try
        {
            if (Updates is not null)
                Array.ForEach(Updates, update => Apply(frame, update));
            else if (!Keeps)
                Parts[1].Eval(frame);
        }
        catch (TlaException)
        {
            // The error shows again when the assignment is made.
        }
    }

    /// <summary>The part of the variable that an update writes, and its new value. Null if a key is outside the domain.</summary>
    private (Shape Part, Value Value)? Apply(Frame frame, Update update)
    {
        var shape = frame.Shapes[((Variable)Target).Index];
        var k = 0;
        for (; shape.Keys is not null && k < update.Path.Length; k++)
        {
            var index = update.IndexIn(frame, shape.Keys, k);
            if (index < 0)
                return null;
            shape = shape.Parts![index];
        }

        var needsOld = k < update.Path.Length || update.Slot is not null;
        return (shape, update.Apply(frame, needsOld ? Variable.Whole(frame, shape, isPrimed: true) : null, k));
    }
}

/// <summary><c>x' \in S</c>, which gives x each element in turn.</summary>
internal sealed class Pick(Place place, Term left, Term set) : Membership(place, left, set)
{
    public Target Target { get; } = Prime.TargetOf(left)!;

    public override bool Act(Frame frame, Rest? rest)
    {
        if (!Prime.Opens(frame, Parts[0], Target))
            return base.Act(frame, rest);
        var elements = Parts[1].ElementsOf(frame);
        var alternatives = new Alternatives(frame, elements.Length, Place);
        while (alternatives.Next() is { } k)
            if (!Target.Give(frame, elements[k], rest))
                return false;
        return true;
    }
}

/// <summary><c>UNCHANGED e</c>, where e is no tuple.</summary>
internal sealed class Unchanged(Place place, Term operand) : Formula(place, [operand], Level.Action)
{
    private readonly Prime next = new(place, operand);

    /// <summary>What an alias stands for may be a tuple of variables.</summary>
    private readonly Term? behindAlias = operand is Alias alias ? Of(place, alias.Term) : null;

    /// <summary>Whether the text has the keyword, and not an equation or a subscript that means the same.</summary>
    private bool IsSpelledOut { get; init; }

    public static Term Of(Place place, Term operand, bool isSpelledOut = false) =>
        operand.Core is Operation { Form: Forms.Tuple } tuple
            ? new Conjunction(
                place,
                [.. tuple.Parts.Select(part => Of(place, part, isSpelledOut)).SelectMany(each => each is Conjunction ? each.Parts : [each])]
            )
            : new Unchanged(place, operand) { IsSpelledOut = isSpelledOut };

    /// <summary>For a conjunct of an action that was false. To change a variable and call it unchanged rules the step out, seldom on purpose.</summary>
    public static void WarnIfBroken(Frame frame, Term conjunct)
    {
        if (conjunct is Conjunction { Parts: [Unchanged, ..] parts })
            conjunct = Array.Find(parts, part => part is not Unchanged || !part.Test(frame))!;
        if (conjunct is Unchanged { IsSpelledOut: true, Parts: [Variable variable] } && !frame.Warnings.Has(conjunct.Place))
            frame.Warnings.Add(conjunct.Place, $"a step changes {variable.Name} and also has it UNCHANGED, so that step is never taken");
    }

    /// <summary>Whether an action has left it free to change.</summary>
    public bool IsOpen(Frame frame) => operand is Target target && target.IsOpen(frame);

    public override bool Test(Frame frame) =>
        operand is Variable variable ? variable.Stays(frame) : operand.Eval(frame).Equals(next.Eval(frame));

    public override bool Act(Frame frame, Rest? rest) =>
        frame.Acting == Level.State ? throw Place.Error("UNCHANGED cannot stand in an initial predicate")
        : IsOpen(frame) ? ((Target)operand).Give(frame, null, rest)
        : operand is Alias alias && !alias.IsFreedIn(frame) ? behindAlias!.Act(frame, rest)
        : Test(frame) ? frame.Continue(rest)
        : IsRuledOut(frame);

    private bool IsRuledOut(Frame frame)
    {
        WarnIfBroken(frame, this);
        return true;
    }
}

/// <summary>The second half of <c>&lt;&lt;A&gt;&gt;_v</c>. Within an <c>ENABLED</c>, a variable that A leaves open can change.</summary>
internal sealed class Changed(Place place, Term unchanged) : Formula(place, [unchanged])
{
    private readonly Unchanged[] parts = [.. (unchanged is Conjunction ? unchanged.Parts : [unchanged]).Cast<Unchanged>()];

    public override bool Test(Frame frame)
    {
        foreach (var part in parts)
            if (frame.Next.Freed is not null && part.IsOpen(frame) || !part.Test(frame))
                return true;
        return false;
    }
}

internal sealed class Enabled : Formula
{
    private readonly Term action;
    private readonly object instance;

    public Enabled(Place place, Term action, object instance)
        : base(place, [], Level.State)
    {
        (this.action, this.instance) = (action, instance);
        Free = action.Free;
    }

    public override IEnumerable<Term> Inner => [action];

    public override bool Test(Frame frame)
    {
        Limits.RequireStack(Place);
        if (frame.IsPrimed)
            return Test(frame.OfNextState(Place));
        var (outer, sequencer) = (frame.Next, frame.Sequencer);
        (frame.Next, frame.Sequencer) = (new(outer.IsGiven.Length, outer.Cells.Length) { Freed = instance }, null);
        try
        {
            return !action.Act(frame, null);
        }
        finally
        {
            (frame.Next, frame.Sequencer) = (outer, sequencer);
        }
    }
}

/// <summary>
/// A <c>LET</c> around an action or a condition, which is what <c>with (v = e)</c> becomes. Where the order of accesses matters, its definitions are read
/// first, and not where they are used.
/// </summary>
internal sealed class Naming(Term[] definitions, Term action) : Term(action.Place, [action])
{
    public override Value Eval(Frame frame) => AfterReading(frame).Eval(frame);

    public override bool Contains(Frame frame, Value element) => AfterReading(frame).Contains(frame, element);

    public override bool Act(Frame frame, Rest? rest) => AfterReading(frame).Act(frame, rest);

    // A formula with primes only tests if all its primed variables have their values. Otherwise it is an action, and runs where it is used.
    private static bool IsCondition(Frame frame, Term formula) =>
        !formula
            .Walk()
            .Where(term => term is Prime or Unchanged)
            .Any(term => Array.Exists(term.Parts[0].Unprimed, variable => !frame.Next.IsGiven[variable]));

    private Term AfterReading(Frame frame)
    {
        foreach (var definition in frame.Sequencer is null ? [] : definitions)
        {
            if (definition is Formula { Level: Level.Action } && !(frame.ReadsAhead && IsCondition(frame, definition)))
                continue;
            try
            {
                definition.Eval(frame);
            }
            catch (TlaException)
            {
                // It is an error only if its value is needed, and then shows again.
            }
        }

        return action;
    }
}

/// <summary>A disjunct of the next-state action, with what a counterexample should say of how it was reached.</summary>
internal sealed class Titled(Turn turn, Term action) : Term(action.Place, [action])
{
    public override Term Core => action.Core;

    public override Value Eval(Frame frame) => action.Eval(frame);

    public override bool Act(Frame frame, Rest? rest) => frame.ActAs(turn, action, rest);
}

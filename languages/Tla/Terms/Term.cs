namespace Doorway.Languages.Tla;

/// <summary>What an expression depends on.</summary>
internal enum Level
{
    Constant,
    State,
    Action,
    Temporal,
}

/// <summary>An expression with its names looked up and its definitions put in, ready to be evaluated.</summary>
internal abstract class Term
{
    protected Term(Place place, Term[] parts, Level least = Level.Constant, int[]? binds = null)
    {
        (Place, Parts, Level) = (place, parts, least);
        foreach (var part in parts)
        {
            Level = part.Level > Level ? part.Level : Level;
            Depth = Math.Max(Depth, part.Depth + 1);
            if (part.Free.Length > 0)
                Free = [.. Free.Union(part.Free).Except(binds ?? [])];
        }

        if (Depth > Limits.Depth)
            throw place.Error($"with its definitions put in, this is nested more than {Limits.Depth} deep");
    }

    public Place Place { get; }

    public Term[] Parts { get; }

    public Level Level { get; }

    /// <summary>The slots that it reads, and that something around it binds.</summary>
    public int[] Free { get; protected init; } = [];

    public bool IsConstant => Level == Level.Constant && Free.Length == 0;

    /// <summary>The term itself, without whatever remembers its value.</summary>
    public virtual Term Core => this;

    /// <summary>Whether it can tell its members without listing them.</summary>
    public virtual bool IsDescribed => false;

    /// <summary>The numbers of the variables that it mentions outside any prime.</summary>
    public int[] Unprimed => field ??= [.. Walk(term => term is not Prime).OfType<Variable>().Select(variable => variable.Index)];

    private int Depth { get; }

    public abstract Value Eval(Frame frame);

    public virtual bool Test(Frame frame) =>
        Eval(frame) is var value && value is Truth truth ? truth.IsTrue : throw IsNot(value, "TRUE or FALSE");

    public virtual bool Contains(Frame frame, Value element) => frame.Comparability.IsIn(element, SetOf(frame));

    /// <summary>Its value at a key, where it is a function.</summary>
    public virtual Value At(Frame frame, Value key) =>
        Eval(frame) is var value && value is Function function ? function[key] : throw IsNot(value, "a function");

    /// <summary>
    /// As a part of an action: finds each way to satisfy it by giving values to variables, and goes on with the <paramref name="rest"/>.
    /// Returns false if that has asked to stop.
    /// </summary>
    public virtual bool Act(Frame frame, Rest? rest) => !Test(frame) || frame.Continue(rest);

    /// <summary>Whether <see cref="Act"/> could do more than test.</summary>
    public bool MayGive(Frame frame) => Level >= frame.Acting && (frame.Next.Open > 0 || frame.Next.Freed is not null);

    public int NumberOf(Frame frame) =>
        Eval(frame) is var value && value is Integer integer ? integer.Number : throw IsNot(value, "an integer");

    public Set SetOf(Frame frame) => Eval(frame) is var value && value is Set set ? set : throw IsNot(value, "a set");

    /// <summary>Its elements, to be gone through or counted, for which they must be told apart.</summary>
    public Value[] ElementsOf(Frame frame)
    {
        var set = SetOf(frame);
        try
        {
            frame.Comparability.RequireWithin(set);
            return set.Elements;
        }
        catch (TlaException thrown) when (thrown.Locate(Place))
        {
            throw;
        }
    }

    /// <summary>It and all that it is made of, each once, without what lies below those that <paramref name="descends"/> refuses.</summary>
    public IEnumerable<Term> Walk(Predicate<Term>? descends = null)
    {
        HashSet<Term> seen = [this];
        for (var left = new Stack<Term>([this]); left.TryPop(out var term); )
        {
            yield return term;
            foreach (var part in descends?.Invoke(term) == false ? [] : term.Inner.Reverse().Where(seen.Add))
                left.Push(part);
        }
    }

    /// <summary>Its parts, with those that do not count for its level.</summary>
    public virtual IEnumerable<Term> Inner => Parts;

    protected virtual TlaException IsNot(Value value, string wanted) =>
        Place.Error($"expected {wanted} at column {Place.Column}, but the value is {value.Quoted}");
}

/// <summary>A term whose value is TRUE or FALSE.</summary>
internal abstract class Formula(Place place, Term[] parts, Level least = Level.Constant, int[]? binds = null)
    : Term(place, parts, least, binds)
{
    public sealed override Value Eval(Frame frame) => Truth.Of(Test(frame));

    public abstract override bool Test(Frame frame);
}

internal sealed class Literal(Place place, Value value) : Term(place, [])
{
    public Value Value => value;

    public override Value Eval(Frame frame) => value;
}

/// <summary>A name that a quantifier or the like has bound.</summary>
internal sealed class Slot : Term
{
    private readonly int index;

    public Slot(Place place, int index)
        : base(place, []) => Free = [this.index = index];

    public int Index => index;

    public override Value Eval(Frame frame) => frame.Slots[index]!;
}

/// <summary>What has no value that could be worked out. That is an error only if something asks for one.</summary>
internal sealed class Unevaluable(Place place, string why, Level level = Level.Constant) : Term(place, [], level)
{
    public override Value Eval(Frame frame) => throw new UnlistableException(why, Place);
}

/// <summary>An operator that needs the values of all its arguments.</summary>
internal sealed class Operation(
    Place place,
    Term[] parts,
    Func<Frame, Term[], Value> work,
    Func<Frame, Term[], Value, bool>? contains = null
) : Term(place, parts)
{
    public override bool IsDescribed => contains is not null;

    /// <summary>Set for the few that others look into.</summary>
    public string? Form { get; init; }

    /// <summary>For a set of records or tuples, the keys that its parts are for.</summary>
    public Set? Fields { get; init; }

    public override Value Eval(Frame frame)
    {
        try
        {
            var value = work(frame, Parts);
            if (value.Depth > 0)
                frame.Spend(value is Set set ? set.Count : ((Function)value).Values.Length);
            return value;
        }
        catch (TlaException thrown) when (thrown.Locate(Place))
        {
            throw;
        }
    }

    public override bool Contains(Frame frame, Value element) => contains?.Invoke(frame, Parts, element) ?? base.Contains(frame, element);
}

namespace Doorway.Languages.Tla;

/// <summary>Something that an action can give a value to.</summary>
internal abstract class Target(Place place, Term[] parts) : Term(place, parts, Level.State)
{
    /// <summary>The variable of the root module that it is, or stands for.</summary>
    public abstract Variable? Behind { get; }

    /// <summary>Whether it still lacks its next value.</summary>
    public abstract bool IsOpen(Frame frame);

    /// <summary>Gives it a next value, or with null its present one, for as long as the <paramref name="rest"/> takes.</summary>
    public abstract bool Give(Frame frame, Value? value, Rest? rest);
}

internal sealed class Variable(Place place, string name, int index) : Target(place, [])
{
    public string Name => name;

    public int Index => index;

    public override Variable Behind => this;

    public override Value Eval(Frame frame) => Whole(frame, ShapeIn(frame, frame.IsPrimed, Place), frame.IsPrimed);

    public static Value Whole(Frame frame, Shape shape, bool isPrimed) =>
        shape.Keys is null ? frame.Cell(shape.First, isPrimed) : Joined(frame, shape, isPrimed);

    public Shape ShapeIn(Frame frame, bool isPrimed, Place use) =>
        !isPrimed || frame.Next.IsGiven[index] ? frame.Shapes[index] : throw Undefined(frame, use);

    public override bool IsOpen(Frame frame) => !frame.Next.IsGiven[index];

    public override bool Give(Frame frame, Value? value, Rest? rest)
    {
        if (value is not null)
            Write(frame, frame.Shapes[index], value, rest);
        return GoOn(frame, rest);
    }

    /// <summary>Goes on once its cells have been written, and then takes all that back.</summary>
    public bool GoOn(Frame frame, Rest? rest)
    {
        var (next, shape) = (frame.Next, frame.Shapes[index]);
        next.Give(index, isGiven: true);
        var goesOn = frame.Continue(rest);
        next.Give(index, isGiven: false);
        next.Cells.AsSpan(shape.First, shape.Count).Clear();
        return goesOn;
    }

    public bool Stays(Frame frame)
    {
        var shape = ShapeIn(frame, isPrimed: true, Place);
        for (var cell = shape.First; cell < shape.First + shape.Count; cell++)
            if (frame.Next.Cells[cell] is { } next && !next.Equals(frame.Now(cell)))
                return false;
        return true;
    }

    /// <summary>Writes a part of it. If the <paramref name="rest"/> may need the old value, that is read while memory still has it.</summary>
    public void Write(Frame frame, Shape shape, Value value, Rest? rest)
    {
        if (frame.ReadsAhead && rest?.UsesOld(this) == true)
            Whole(frame, shape, isPrimed: false);
        if (shape.Keys is null)
            Write(frame, shape.First, value);
        else
            WriteAll(frame, shape, value);
    }

    private static void Write(Frame frame, int cell, Value value)
    {
        frame.Sequencer?.Write(cell, value);
        frame.Next.Cells[cell] = value;
    }

    private static void WriteAll(Frame frame, Shape shape, Value value) => shape.Split(value, (cell, part) => Write(frame, cell, part));

    private static Value Joined(Frame frame, Shape shape, bool isPrimed) => shape.Join(cell => frame.Cell(cell, isPrimed));

    private TlaException Undefined(Frame frame, Place use) =>
        use.Error($"{name}{(frame.Acting == Level.State ? "" : "'")} is used before it has been given a value");

    // Its own place is that of its declaration, so the expression that uses it says where the error is.
    protected override TlaException IsNot(Value value, string wanted) => new($"expected {wanted}, but {name} is {value.Quoted}");
}

/// <summary>
/// A variable of an instantiated module that stands for an expression, or for the same variable as another does. Within an <c>ENABLED</c> of that module it is a variable again,
/// as TLA+ has it.
/// </summary>
internal sealed class Alias(Term term, object instance, int index) : Target(term.Place, [term])
{
    public Term Term => term;

    public override Value Eval(Frame frame) =>
        !IsFreed(frame)
            ? term.Eval(frame)
            : frame.Next.Aliases.GetValueOrDefault(index) ?? throw Place.Error("the next value of this is used before it has been given");

    public override Value At(Frame frame, Value key) => IsFreed(frame) ? base.At(frame, key) : term.At(frame, key);

    public override Variable? Behind => (term as Target)?.Behind;

    public override bool IsOpen(Frame frame) =>
        IsFreedIn(frame) ? !frame.Next.Aliases.ContainsKey(index) : term is Target target && target.IsOpen(frame);

    public override bool Give(Frame frame, Value? value, Rest? rest)
    {
        if (!IsFreedIn(frame))
            return ((Target)term).Give(frame, value, rest);
        frame.Next.Aliases[index] = value ?? term.Eval(frame);
        var goesOn = frame.Continue(rest);
        frame.Next.Aliases.Remove(index);
        return goesOn;
    }

    public bool IsFreedIn(Frame frame) => frame.Next.Freed == instance;

    private bool IsFreed(Frame frame) => frame.IsPrimed && IsFreedIn(frame);
}

/// <summary><c>f[a][b]</c>. Of a variable, it reads only the cells that it needs.</summary>
internal sealed class Selection(Place place, Term function, Term[] keys) : Term(place, [function, .. keys])
{
    private readonly bool isPrimed = function is Prime;

    public Variable? Variable { get; } = (function is Prime prime ? prime.Parts[0] : function) as Variable;

    public Term[] Keys => keys;

    public override Value Eval(Frame frame)
    {
        try
        {
            var k = 0;
            Value value;
            if (Variable is null)
                value = function.At(frame, keys[k++].Eval(frame));
            else
            {
                var isNext = isPrimed || frame.IsPrimed;
                var shape = Variable.ShapeIn(frame, isNext, Place);
                for (; shape.Keys is not null && k < keys.Length; k++)
                {
                    var key = keys[k].Eval(frame);
                    shape = shape.Keys.IndexOf(key) is >= 0 and var index
                        ? shape.Parts![index]
                        : throw Function.OutsideDomain(key, shape.Keys);
                }

                value = Variable.Whole(frame, shape, isNext);
            }

            for (; k < keys.Length; k++)
                value = (value as Function ?? throw IsNot(value, "a function"))[keys[k].Eval(frame)];
            return value;
        }
        catch (TlaException thrown) when (thrown.Locate(Place))
        {
            throw;
        }
    }
}

/// <summary>The domain of a variable, for which no cell is read if it never changes.</summary>
internal sealed class DomainOf(Place place, Variable variable) : Term(place, [variable])
{
    public override Value Eval(Frame frame) =>
        variable.ShapeIn(frame, frame.IsPrimed, Place).Keys
        ?? (variable.Eval(frame) is var value && value is Function function ? function.Keys : throw IsNot(value, "a function"));
}

/// <summary>One <c>![a][b] = e</c>. <paramref name="Slot"/> is that of its <c>@</c>, if it uses one.</summary>
internal sealed record Update(Term[] Path, int? Slot, Term Value)
{
    /// <summary>What becomes of the part that the first <paramref name="from"/> keys lead to. A key outside the domain changes nothing.</summary>
    public Value Apply(Frame frame, Value? old, int from)
    {
        if (from < Path.Length)
        {
            var function = old as Function ?? throw Path[from].Place.Error($"EXCEPT needs a function, and has {old!.Quoted}");
            frame.Spend(function.Values.Length);
            var index = IndexIn(frame, function.Keys, from);
            return index < 0 ? function : function.With(index, Apply(frame, function.Values[index], from + 1));
        }

        if (Slot is not { } slot)
            return Value.Eval(frame);
        using var bound = frame.Bind(slot);
        frame.Slots[slot] = old;
        return Value.Eval(frame);
    }

    /// <summary>Where one key of the path is among some. A key that is not is most often a slip, so it gets a warning.</summary>
    public int IndexIn(Frame frame, Set keys, int depth)
    {
        var (key, place) = (Path[depth].Eval(frame), Path[depth].Place);
        var index = keys.IndexOf(key);
        if (index < 0 && !frame.Warnings.Has(place))
            frame.Warnings.Add(place, $"the assignment at {key.Quoted} changes nothing, as that is outside the domain {keys.Quoted}");
        return index;
    }
}

internal sealed class Amendment(Place place, Term function, Update[] updates)
    : Term(
        place,
        [function, .. updates.SelectMany(update => update.Path.Append(update.Value))],
        binds: [.. updates.Select(update => update.Slot).OfType<int>()]
    )
{
    public Update[] Updates => updates;

    public override Value Eval(Frame frame)
    {
        try
        {
            var value = function.Eval(frame);
            foreach (var update in updates)
                value = update.Apply(frame, value, 0);
            return value;
        }
        catch (TlaException thrown) when (thrown.Locate(Place))
        {
            throw;
        }
    }
}

namespace Doorway.Languages.Tla;

/// <summary>A term that binds one slot to each element of a set, for its body. Several names are nested, or are parts of one tuple.</summary>
internal abstract class Ranging(Place place, int slot, Term set, Term body) : Term(place, [set, body], binds: [slot])
{
    protected Term Range => set;

    protected Term Body => body;

    protected int Slot => slot;

    protected Value[] Elements(Frame frame)
    {
        var elements = set.ElementsOf(frame);
        frame.Spend(elements.Length, Place);
        return elements;
    }

    /// <summary>The first element at which the body is <paramref name="wanted"/>.</summary>
    protected Value? Find(Frame frame, bool wanted)
    {
        var elements = Elements(frame);
        using var bound = frame.Bind(slot);
        foreach (var element in elements)
        {
            frame.Slots[slot] = element;
            if (body.Test(frame) == wanted)
                return element;
        }

        return null;
    }

    protected Value[] Images(Frame frame, Value[] elements)
    {
        var images = new Value[elements.Length];
        using var bound = frame.Bind(slot);
        for (var k = 0; k < images.Length; k++)
        {
            frame.Slots[slot] = elements[k];
            images[k] = body.Eval(frame);
        }

        return images;
    }

    protected Value Image(Frame frame, Value element)
    {
        using var bound = frame.Bind(slot);
        frame.Slots[slot] = element;
        return body.Eval(frame);
    }
}

internal sealed class ForAll(Place place, int slot, Term set, Term body) : Ranging(place, slot, set, body)
{
    public override Value Eval(Frame frame) => Truth.Of(Test(frame));

    public override bool Test(Frame frame) => Find(frame, wanted: false) is null;
}

/// <summary>In an action it is a choice, as a <c>with</c> is. <paramref name="phrase"/> is the number of the name that it binds.</summary>
internal sealed class Exists(Place place, int slot, Term set, Term body, int phrase) : Ranging(place, slot, set, body)
{
    public override Value Eval(Frame frame) => Truth.Of(Test(frame));

    public override bool Test(Frame frame) => Find(frame, wanted: true) is not null;

    public override bool Act(Frame frame, Rest? rest)
    {
        if (!Body.MayGive(frame))
            return base.Act(frame, rest);
        var elements = Range.ElementsOf(frame);
        var alternatives = new Alternatives(frame, elements.Length, Place);
        using var bound = frame.Bind(Slot);
        while (alternatives.Next() is { } k)
        {
            frame.Slots[Slot] = elements[k];
            if (!frame.ActAs(new(phrase, elements[k]), Body, rest))
                return false;
        }

        return true;
    }
}

internal sealed class Choose(Place place, int slot, Term set, Term body) : Ranging(place, slot, set, body)
{
    public override Value Eval(Frame frame) =>
        Find(frame, wanted: true) ?? throw Place.Error($"no element of {Range.Eval(frame).Quoted} satisfies this CHOOSE");
}

internal sealed class Filter(Place place, int slot, Term set, Term body) : Ranging(place, slot, set, body)
{
    public override bool IsDescribed => true;

    public override Value Eval(Frame frame)
    {
        var elements = Elements(frame);
        List<Value> kept = [];
        using var bound = frame.Bind(Slot);
        foreach (var element in elements)
        {
            frame.Slots[Slot] = element;
            if (Body.Test(frame))
                kept.Add(element);
        }

        return new Set([.. kept]);
    }

    public override bool Contains(Frame frame, Value element)
    {
        if (!Range.Contains(frame, element))
            return false;
        using var bound = frame.Bind(Slot);
        frame.Slots[Slot] = element;
        return Body.Test(frame);
    }
}

internal sealed class Map(Place place, int slot, Term set, Term body) : Ranging(place, slot, set, body)
{
    public override Value Eval(Frame frame) => Set.Of(Images(frame, Elements(frame)));

    /// <summary>Whether the union of its elements has this one.</summary>
    public bool SomeContains(Frame frame, Value member)
    {
        var elements = Elements(frame);
        using var bound = frame.Bind(Slot);
        foreach (var element in elements)
        {
            frame.Slots[Slot] = element;
            if (Body.Contains(frame, member))
                return true;
        }

        return false;
    }
}

internal sealed class FunctionOf(Place place, int slot, Term set, Term body) : Ranging(place, slot, set, body)
{
    public Term Domain => Range;

    public override Value Eval(Frame frame)
    {
        var keys = Range.SetOf(frame);
        frame.Spend(keys.Count, Place);
        return new Function(keys, Images(frame, keys.Elements));
    }

    public override Value At(Frame frame, Value key) =>
        Range.Contains(frame, key)
            ? Image(frame, key)
            : throw new TlaException($"the function of line {Place.Line} is applied to {key.Quoted}, outside its domain");
}

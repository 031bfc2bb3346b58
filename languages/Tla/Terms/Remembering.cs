namespace Doorway.Languages.Tla;

/// <summary>A term that depends on nothing, and so is worked out at most once.</summary>
internal sealed class Folded(Term term) : Term(term.Place, [term])
{
    private Value? value;
    private bool isUnlistable;

    public override Term Core => term.Core;

    public override bool IsDescribed => true;

    public override Value Eval(Frame frame) => value ??= term.Eval(frame);

    // A product or a power set is cheaper to ask than to list.
    public override bool Contains(Frame frame, Value element) =>
        value is Set set ? frame.Comparability.IsIn(element, set)
        : Core is Operation { Form: not (null or Forms.Set) } || !IsListable(frame) ? term.Contains(frame, element)
        : base.Contains(frame, element);

    public override Value At(Frame frame, Value key) =>
        value is Function function ? function[key]
        : IsListable(frame) ? base.At(frame, key)
        : term.At(frame, key);

    private bool IsListable(Frame frame)
    {
        var (work, calls) = (frame.Work, frame.Calls);
        try
        {
            return !isUnlistable && Eval(frame) is not null;
        }
        catch (TlaException)
        {
            // Whatever the cause, it shows again if the part that is needed has it.
            (isUnlistable, frame.Work, frame.Calls) = (true, work, calls);
            return false;
        }
    }
}

/// <summary>An argument or a definition, which may be used many times. Its value is kept while all that it depends on stays the same.</summary>
/// <param name="term">It must be below the level of an action.</param>
/// <param name="index">That of its cache for this state. The one for the next state follows.</param>
internal sealed class Cached(Term term, int index) : Term(term.Place, [term])
{
    public override Term Core => term.Core;

    public override bool IsDescribed => term.IsDescribed;

    public override Value Eval(Frame frame)
    {
        var isNext = frame.IsPrimed && Level != Level.Constant;
        if (isNext && frame.Next != frame.Fixed)
            return term.Eval(frame);
        var epoch = Level == Level.Constant ? 0 : frame.Epoch;
        var known = frame.Cache(isNext ? index + 1 : index);
        var isValid = known.Value is not null && known.Epoch == epoch;
        for (var k = 0; isValid && k < Free.Length; k++)
            isValid = ReferenceEquals(known.Slots[k], frame.Slots[Free[k]]);
        if (isValid)
            return known.Value!;
        var value = term.Eval(frame);
        ref var kept = ref frame.Cache(isNext ? index + 1 : index);
        (kept.Value, kept.Epoch) = (value, epoch);
        kept.Slots ??= new Value[Free.Length];
        for (var k = 0; k < Free.Length; k++)
            kept.Slots[k] = frame.Slots[Free[k]];
        return value;
    }

    public override bool Contains(Frame frame, Value element) =>
        term.IsDescribed ? term.Contains(frame, element) : base.Contains(frame, element);

    public override Value At(Frame frame, Value key) => Core is FunctionOf ? term.At(frame, key) : base.At(frame, key);

    public override bool Act(Frame frame, Rest? rest) => term.Act(frame, rest);
}

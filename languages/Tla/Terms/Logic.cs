namespace Doorway.Languages.Tla;

internal sealed class Conjunction(Place place, Term[] parts) : Formula(place, parts)
{
    /// <summary>The parts, if they are those of <c>x := a || y := b</c>, whose right sides are all read before the first write.</summary>
    private Assignment[] Simultaneous { get; init; } = [];

    public static Conjunction OfSublist(Place place, Term[] parts) =>
        new(place, parts) { Simultaneous = Array.TrueForAll(parts, part => part is Assignment) ? [.. parts.Cast<Assignment>()] : [] };

    public static bool ActFrom(Frame frame, Term[] terms, int from, Rest? rest)
    {
        for (var k = from; k < terms.Length; k++)
        {
            if (terms[k].MayGive(frame))
            {
                Limits.RequireStack(terms[k].Place);
                return terms[k].Act(frame, k + 1 < terms.Length ? new(terms, k + 1, rest) : rest);
            }

            if (terms[k].Test(frame))
                continue;
            if (terms[k].Level == Level.Action)
                Unchanged.WarnIfBroken(frame, terms[k]);
            return true;
        }

        return frame.Continue(rest);
    }

    public override bool Test(Frame frame)
    {
        foreach (var part in Parts)
            if (!part.Test(frame))
                return false;
        return true;
    }

    public override bool Act(Frame frame, Rest? rest)
    {
        if (frame.ReadsAhead)
            foreach (var assignment in Simultaneous)
                assignment.ReadRightSide(frame);
        return ActFrom(frame, Parts, 0, rest);
    }
}

internal sealed class Disjunction(Place place, Term[] parts) : Formula(place, parts)
{
    public override bool Test(Frame frame)
    {
        foreach (var part in Parts)
            if (part.Test(frame))
                return true;
        return false;
    }

    public override bool Act(Frame frame, Rest? rest)
    {
        if (!MayGive(frame))
            return base.Act(frame, rest);
        var alternatives = new Alternatives(frame, Parts.Length, Place);
        while (alternatives.Next() is { } k)
            if (!Parts[k].Act(frame, rest))
                return false;
        return true;
    }
}

/// <summary>Goes through the alternatives of an action, from the first or from the one that a <see cref="ISequencer"/> picks.</summary>
internal struct Alternatives
{
    private readonly ISequencer? sequencer;
    private readonly int count;
    private readonly (int First, int Mark) choice;
    private int tried;

    public Alternatives(Frame frame, int count, Place place)
    {
        this.count = count;
        sequencer = count > 1 ? frame.Sequencer : null;
        choice = sequencer?.Choose(count) ?? default;
        frame.Spend(count, place);
    }

    public int? Next()
    {
        if (tried == count)
            return null;
        if (tried > 0)
            sequencer?.Backtrack(choice.Mark);
        return (choice.First + tried++) % count;
    }
}

internal sealed class Negation(Place place, Term operand) : Formula(place, [operand])
{
    public override bool Test(Frame frame) => !operand.Test(frame);
}

/// <summary>A comparison of two operands.</summary>
internal sealed class Comparison(Place place, Term left, Term right, Func<Frame, Term, Term, bool> test) : Formula(place, [left, right])
{
    public override bool Test(Frame frame) => test(frame, left, right);
}

internal class Equality(Place place, Term left, Term right) : Formula(place, [left, right])
{
    public override bool Test(Frame frame)
    {
        var (one, other) = (left.Eval(frame), right.Eval(frame));
        try
        {
            return frame.Comparability.AreEqual(one, other);
        }
        catch (TlaException thrown) when (thrown.Locate(Place))
        {
            throw;
        }
    }
}

internal class Membership(Place place, Term element, Term set) : Formula(place, [element, set])
{
    public override bool Test(Frame frame)
    {
        try
        {
            return set.Contains(frame, element.Eval(frame));
        }
        catch (TlaException thrown) when (thrown.Locate(Place))
        {
            throw;
        }
    }
}

/// <summary><c>IF</c>, <c>CASE</c> or <c>=&gt;</c>: conditions and values in turn, and perhaps a last value for when none holds.</summary>
internal sealed class Conditional(Place place, Term[] parts) : Term(place, parts)
{
    public override bool IsDescribed => true;

    public IEnumerable<Term> Outcomes => Parts.Where((_, k) => k % 2 == 1 || k == Parts.Length - 1);

    public override Value Eval(Frame frame) => Pick(frame).Eval(frame);

    public override bool Test(Frame frame) => Pick(frame).Test(frame);

    public override bool Contains(Frame frame, Value element) => Pick(frame).Contains(frame, element);

    public override bool Act(Frame frame, Rest? rest) => Pick(frame).Act(frame, rest);

    private Term Pick(Frame frame)
    {
        var parts = Parts;
        for (var k = 0; k + 1 < parts.Length; k += 2)
            if (parts[k].Test(frame))
                return parts[k + 1];
        return parts.Length % 2 == 1 ? parts[^1] : throw Place.Error("no case of this CASE applies");
    }
}

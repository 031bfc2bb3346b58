namespace Doorway.Languages.Tla;

internal sealed class AssertionException(string message, Place place) : TlaException($"an assertion fails: {message}", place);

/// <summary>
/// <c>Assert</c> of the TLC module. It is TRUE unless assertions are judged, so it is never worked out ahead of time, and counts as
/// depending on the state.
/// </summary>
internal sealed class Assertion(Place place, Term condition, Term message) : Formula(place, [condition, message], Level.State)
{
    public override bool Test(Frame frame)
    {
        if (!frame.JudgesAssertions && frame.ReadsAssertions)
            MakeReads(frame);
        if (!frame.JudgesAssertions || condition.Test(frame))
            return true;
        var text = message.Eval(frame);
        throw new AssertionException(text is Word word ? word.Text : text.Quoted, Place);
    }

    private void MakeReads(Frame frame)
    {
        try
        {
            condition.Test(frame);
        }
        catch (TlaException) when (frame.Work >= 0)
        {
            // An error in an assertion counts no more than its failure does.
        }
    }
}

/// <summary>
/// <c>Print</c> of the TLC module. Nothing is printed, but what would be must have a value. That is no part of the term, as it is no
/// access of the process either.
/// </summary>
internal sealed class Printing : Term
{
    private readonly Term printed;
    private readonly Term result;

    public Printing(Place place, Term printed, Term result)
        : base(place, [result], printed.Level == Level.Constant ? Level.Constant : Level.State)
    {
        (this.printed, this.result) = (printed, result);
        Free = [.. Free.Union(printed.Free)];
    }

    public override Term Core => result.Core;

    public override Value Eval(Frame frame) => AfterPrinting(frame).Eval(frame);

    public override bool Act(Frame frame, Rest? rest) => AfterPrinting(frame).Act(frame, rest);

    private Term AfterPrinting(Frame frame)
    {
        try
        {
            if (frame.IsStrict && (frame.Prints || printed.Level == Level.Constant))
                printed.Eval(frame);
        }
        catch (UnlistableException)
        {
            // TLC prints such a set by its description.
        }

        return result;
    }
}

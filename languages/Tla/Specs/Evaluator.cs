using System.Diagnostics.CodeAnalysis;

namespace Doorway.Languages.Tla;

/// <summary>How an action is to be evaluated.</summary>
internal readonly record struct StepOptions(bool JudgesAssertions)
{
    /// <inheritdoc cref="Frame.Prints"/>
    public bool Prints { get; init; }

    /// <inheritdoc cref="Frame.ReadsAssertions"/>
    public bool ReadsAssertions { get; init; }

    public ISequencer? Sequencer { get; init; }

    /// <summary>Gets the turns that led to each outcome, or else to the failure.</summary>
    public List<Turn[]>? Trails { get; init; }
}

/// <summary>Evaluates terms in states that are given cell by cell, on any thread.</summary>
[SuppressMessage("Design", "CA1001", Justification = "It lives as long as its model, and the frames need no disposing.")]
internal sealed class Evaluator(Numbering numbering, Shape[] shapes)
{
    private const int MostOutcomes = 1_000_000;

    private readonly ThreadLocal<Frame> frames = new(() => new(numbering, shapes));

    /// <summary>A sequencer tests the constraint in the middle of an action, so tests cannot share its frame.</summary>
    private readonly ThreadLocal<Frame> testFrames = new(() => new(numbering, shapes));

    /// <summary>An assertion that fails in it is an error, if it <paramref name="judgesAssertions"/>.</summary>
    public StateTest TestOf(Term term, bool judgesAssertions = true) => now => Run(term, now, null, judgesAssertions, Test);

    public StepTest StepTestOf(Term term, bool judgesAssertions = true) =>
        (now, changed) => Run(term, now, changed, judgesAssertions, Test);

    public Func<CellReader, object> FunctionOf(Term term) =>
        now => Run(term, now, null, judgesAssertions: true, static (term, frame) => term.Eval(frame));

    /// <summary>All steps that an action allows. With a sequencer, only the first.</summary>
    public ProcessSteps StepsOf(Term action, CellReader now, StepOptions options)
    {
        var frame = frames.Value!.In(new Cells(now));
        var (sequencer, trails) = (options.Sequencer, options.Trails);
        (frame.JudgesAssertions, frame.Prints, frame.Sequencer) = (options.JudgesAssertions, options.Prints, sequencer);
        frame.ReadsAssertions = options.ReadsAssertions;
        frame.Trail = trails is null ? null : [];
        List<CellWrite[]> outcomes = [];
        try
        {
            frame.Steps(action, () =>
            {
                outcomes.Add(WritesIn(frame, action.Place));
                trails?.Add([.. frame.Trail!]);
                return outcomes.Count <= MostOutcomes
                    ? sequencer is null
                    : throw action.Place.Error($"this step has over {MostOutcomes:N0} outcomes, which is the limit");
            });
            return new([.. outcomes]);
        }
        catch (TlaException thrown)
        {
            thrown.Locate(action.Place);
            trails?.Clear();
            trails?.Add([.. frame.Trail!]);
            return new(
                [],
                thrown is AssertionException ? new(Property.Assertions, thrown.Located, default) : Finding.Of(thrown.AsBadInput())
            );
        }
    }

    private static bool Test(Term term, Frame frame) => term.Test(frame);

    private CellWrite[] WritesIn(Frame frame, Place place)
    {
        if (frame.Next.Open > 0)
            throw place.Error($"a step here gives {numbering.Variables[Array.IndexOf(frame.Next.IsGiven, false)]}' no value");
        var cells = frame.Next.Cells;
        var count = 0;
        foreach (var value in cells)
        {
            if (value is null)
                continue;
            frame.Comparability.RequireWithin(value);
            count++;
        }

        var writes = new CellWrite[count];
        for (var (cell, k) = (0, 0); k < count; cell++)
            if (cells[cell] is { } value)
                writes[k++] = new(cell, value);
        return writes;
    }

    private T Run<T>(Term term, CellReader now, Func<int, object?>? changed, bool judgesAssertions, Func<Term, Frame, T> work)
    {
        var frame = changed is null ? testFrames.Value!.In(new Cells(now)) : testFrames.Value!.Across(new Cells(now), changed);
        frame.JudgesAssertions = judgesAssertions;
        try
        {
            return work(term, frame);
        }
        catch (TlaException thrown)
        {
            thrown.Locate(term.Place);
            throw thrown.AsBadInput();
        }
    }

    private sealed class Cells(CellReader read) : ICells
    {
        public Value Read(int cell) => (Value)read(cell);
    }
}

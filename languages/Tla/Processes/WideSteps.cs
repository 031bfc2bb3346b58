namespace Doorway.Languages.Tla;

/// <summary>
/// Looks for a step with two shared accesses on some random walks, so that a user hears of it before any search. One that these miss is
/// an error when an engine gets there.
/// </summary>
internal sealed class WideSteps(Plan plan) : ISequencer
{
    private const int Walks = 20;
    private const int Steps = 200;

    private readonly Rng rng = new(0);
    private readonly List<int> accessed = [];

    // Only the number of accesses matters here, and not their order.
    bool ISequencer.ReadsAhead => false;

    public static string Complaint(string label, string first, string second) =>
        $"{(label == "" ? "this step" : $"the label {label}")} makes two shared accesses, {(first == second ? $"both to {first}" : $"to {first} and {second}")}, "
        + "which this memory cannot do at once; add --split to take them one by one, or put a label between them";

    /// <summary>Of those found, the one that is written first.</summary>
    public (Site Site, string Complaint)? First()
    {
        var specification = plan.Specification;
        (Site Site, string)? first = null;
        for (var walk = 0; walk < Walks; walk++)
        {
            var state = specification.Layout.StartAt(rng.Below(specification.Starts));
            for (var step = 0; step < Steps && plan.Constraints.TrueForAll(each => each.Test(cell => state[cell])); step++)
            {
                var p = rng.Below(specification.Actors.Count);
                var label = plan.HasLabels(p) ? state[specification.Actors[p].Counter] as Word : null;
                var station = plan.At(p, label);
                object Read(int cell)
                {
                    if (plan.Kept[p][cell] is null && !plan.IsPrivate[cell])
                        accessed.Add(cell);
                    return state[cell];
                }

                accessed.Clear();
                var (outcomes, failure) = specification.Evaluator.StepsOf(
                    station.Action,
                    Read,
                    new(JudgesAssertions: false) { Sequencer = this }
                );
                if (accessed is [var one, var other, ..] && !(first?.Site.Line <= station.Site.Line))
                    first = (station.Site, Complaint(label?.Text ?? "", plan.Cells[one].Name, plan.Cells[other].Name));
                if (failure is not null)
                    return first;
                foreach (var (cell, value) in outcomes.SelectMany(writes => writes))
                    state[cell] = value;
            }
        }

        return first;
    }

    void ISequencer.Write(int cell, Value value)
    {
        if (!plan.IsPrivate[cell])
            accessed.Add(cell);
    }

    Value? ISequencer.ReadBack(int cell)
    {
        if (plan.Owners[cell] is null)
            accessed.Add(cell);
        return null;
    }

    (int First, int Mark) ISequencer.Choose(int alternatives) => (rng.Below(alternatives), 0);

    void ISequencer.Backtrack(int mark) { }
}

namespace Doorway.Checker;

// What a specification's view does to a search. For safety, a state that another stands for is judged and dropped, so that every path is
// an execution. A loop needs the step to that state, so for liveness it is kept, and its only way on is a jump to its representative.
internal sealed partial class RelationSystem
{
    private static readonly Move Jump = new() { Choice = new(0, -1) };

    /// <summary>Null unless the specification has a view.</summary>
    public Representatives? View { get; }

    /// <summary>Whether a state that another stands for is kept, with a jump to that one. A search for loops needs this.</summary>
    public bool JumpsToRepresentatives { get; set; }

    /// <summary>Whether all that leaves a state is a jump, which is to a formula a step that changes nothing.</summary>
    public bool JumpsFrom(int[] parts) => View?.Of(parts) is not null;

    private bool IsKept(ReadOnlySpan<int> state) => JumpsToRepresentatives || View?.Of(state) is null;

    private IEnumerable<(Choice Choice, int[] State)> Successors(int[] state)
    {
        for (var p = 0; p < processes; p++)
        {
            foreach (var (choice, writes) in steps[p].SelectMany(part => part.Of(state).Outcomes).Index())
            {
                int[] after = [.. state];
                foreach (var (cell, value) in writes)
                    after[cell] = value;
                yield return (new(p, choice), after);
            }
        }
    }

    /// <summary>
    /// An execution that looks to the view like a path with jumps. If the view hides something that matters there may be none, and the
    /// result then has no loop, and breaks nothing.
    /// </summary>
    private (List<Choice> Prefix, List<Choice>? Loop) WithoutJumps(int[] beginning, List<Choice> prefix, List<Choice>? loop)
    {
        var (searched, real) = (beginning, beginning);
        bool Follow(List<Choice> path, List<Choice> taken)
        {
            foreach (var choice in path.Where(choice => choice.Process >= 0))
            {
                if (choice == Jump.Choice)
                {
                    searched = View!.Of(searched)!;
                    continue;
                }

                searched = Successors(searched).First(each => each.Choice == choice).State;
                var alike = Successors(real).Where(each => View!.AreAlike(each.State, searched)).OrderBy(each => each.Choice != choice);
                if (alike.FirstOrDefault() is not (var step, { } state))
                    return false;
                taken.Add(step);
                real = state;
            }

            return true;
        }

        var (realPrefix, realLoop) = (new List<Choice>(), new List<Choice>());
        return (realPrefix, Follow(prefix, realPrefix) && loop is not null && Follow(loop, realLoop) ? realLoop : null);
    }
}

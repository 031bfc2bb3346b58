namespace Doorway.Checker.Tests.Messages;

/// <summary>The reference for designs: all their states by a breadth-first search, and their fair loops by strongly connected components.</summary>
internal sealed class NaiveNetwork
{
    private const int MostLetters = 9;

    private readonly Design design;
    private readonly NaiveSteps steps;
    private readonly List<NaiveWorld> worlds;
    private readonly List<Arrow[]> arrows = [];

    private NaiveNetwork(Design design, Scenario options)
    {
        (this.design, steps) = (design, new(design, options));
        worlds = [steps.Start()];
    }

    private IEnumerable<int> Processes => Enumerable.Range(0, design.Processes);

    /// <summary>Null if the design has too many states, fills its channels, or has a step without end.</summary>
    public static NaiveNetwork? Search(Design design, Scenario options, int mostStates)
    {
        var search = new NaiveNetwork(design, options);
        return search.Explore(mostStates) ? search : null;
    }

    public Verdict VerdictOn(string property) =>
        IsViolated(property) ? Verdict.Violated
        : HasEvidenceFor(property) ? Verdict.Holds
        : Verdict.Inconclusive;

    /// <summary>Whether a process can wait while messages go round, in a way that would break the property if it were fair.</summary>
    public bool HasMovingLoop(string property, bool isFair) => Loops(property).Contains((isFair, true));

    /// <summary>Whether so much can happen that a property which is not violated deserves <c>holds</c>.</summary>
    private bool HasEvidenceFor(string property) =>
        Processes.All(p => design.AttemptsOf(p) == 0 || worlds.Exists(world => world.Parties[p].Stage == Stage.Inside))
        && !(property == Property.Fcfs && steps.HasWaitedInDoorway);

    private bool IsViolated(string property) =>
        property switch
        {
            Property.Exclusion => worlds.Exists(world => world.Parties.Count(party => party.Stage == Stage.Inside) > 1),
            Property.Fcfs => steps.HasOvertaken,
            _ => Loops(property).Any(loop => loop.IsFair),
        };

    /// <summary>The largest sets of states among which a process can go round and wait, with no entry if the property is deadlock freedom.</summary>
    private IEnumerable<(bool IsFair, bool Delivers)> Loops(string property)
    {
        foreach (var p in property is Property.DeadlockFreedom or Property.LockoutFreedom ? Processes : [])
        {
            bool Waits(int state) => worlds[state].Parties[p].Stage is Stage.Trying or Stage.Exiting;
            IEnumerable<Arrow> Kept(int state) =>
                arrows[state].Where(arrow => Waits(arrow.Target) && (property == Property.LockoutFreedom || !arrow.Enters));
            var waiting = Enumerable.Range(0, worlds.Count).Where(Waits).ToList();
            foreach (var component in Components(waiting, state => Kept(state).Select(arrow => arrow.Target)))
            {
                // An execution may stand still for ever, so a single state in which nothing is owed is a fair loop too.
                var done = component.SelectMany(Kept).Where(arrow => component.Contains(arrow.Target)).Select(arrow => arrow.Duty).ToList();
                var alwaysOwed = arrows[component.First()]
                    .Select(arrow => arrow.Duty)
                    .Where(duty => duty is not null && component.All(state => Array.Exists(arrows[state], arrow => arrow.Duty == duty)));
                yield return (alwaysOwed.All(done.Contains), done.Exists(duty => duty is { Cause: Cause.Delivery }));
            }
        }
    }

    /// <summary>Kosaraju's algorithm: what leads to a state that was finished late, and has no component yet, is in that state's.</summary>
    private static IEnumerable<HashSet<int>> Components(List<int> states, Func<int, IEnumerable<int>> onward)
    {
        var (seen, finished) = (new HashSet<int>(), new Stack<int>());
        for (var work = new Stack<(int State, bool IsDone)>(states.Select(state => (state, false))); work.TryPop(out var top); )
        {
            if (top.IsDone)
                finished.Push(top.State);
            else if (seen.Add(top.State))
            {
                work.Push((top.State, true));
                foreach (var target in onward(top.State))
                    work.Push((target, false));
            }
        }

        var back = states.SelectMany(onward, (from, to) => (from, to)).ToLookup(arrow => arrow.to, arrow => arrow.from);
        foreach (var root in finished.Where(seen.Remove))
        {
            HashSet<int> component = [];
            for (var work = new Stack<int>([root]); work.TryPop(out var state); component.Add(state))
                foreach (var source in back[state].Where(seen.Remove))
                    work.Push(source);
            yield return component;
        }
    }

    private bool Explore(int mostStates)
    {
        Dictionary<NaiveWorld, int> numbers = new() { [worlds[0]] = 0 };
        int NumberOf(NaiveWorld world)
        {
            if (numbers.TryAdd(world, worlds.Count))
                worlds.Add(world);
            return numbers[world];
        }

        while (arrows.Count < worlds.Count)
        {
            var world = worlds[arrows.Count];
            arrows.Add([.. steps.From(world).Select(step => new Arrow(NumberOf(step.Target), step.Duty, step.Enters))]);
            if (worlds.Count > mostStates || world.Letters.Count > MostLetters || steps.HasRunAway)
                return false;
        }

        return true;
    }

    private sealed record Arrow(int Target, Duty? Duty, bool Enters);
}

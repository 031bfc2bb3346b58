namespace Doorway.Model;

/// <summary>A process is at <paramref name="Place"/> only within a step, which takes it from the section or label <paramref name="From"/> to <paramref name="To"/>.</summary>
internal readonly record struct Passage(int Process, Place Place, long From, long To);

/// <summary>
/// Finds the sections and labels that lie within one step. No state has a process there, so a property that speaks of one would hold, or
/// fail, for want of a look. A test speaks of such a place if it gives another answer there than at both ends of the step.
/// </summary>
internal sealed class FleetingPlaces(Declaration declaration, StateFollower follower)
{
    private static readonly Section[] Sections =
    [
        Section.Noncritical,
        Section.Doorway,
        Section.Waiting,
        Section.Critical,
        Section.Exit,
        Section.InCall,
    ];

    private readonly List<Passage> passages = [];
    private readonly ProcessSet[] asked = new ProcessSet[declaration.Labels.Length];
    private readonly PlaceEvidence evidence = new();

    /// <summary>Moving the others too costs many tests, so it is done only so often. A sample has a monitor for each execution.</summary>
    private int triesWithOthers = declaration.IsExhaustive ? 20_000 : 32;

    /// <summary>The passages within a step that the follower has yet to observe. The list is valid until the next call.</summary>
    public List<Passage> Within(ReadOnlySpan<Event> step)
    {
        passages.Clear();
        if (step.Length < 2)
            return passages;
        var now = follower.Now;
        foreach (var p in MoversOf(step))
        {
            var first = passages.Count;
            var label = now.Labels[p];
            var section = now.Sections.Length > 0 ? now.Sections[p] : 0;
            var (labelBefore, sectionBefore) = (label, section);
            foreach (ref readonly var e in step)
            {
                if (e.Process != p)
                    continue;
                var (nextLabel, nextSection) = (e.LabelAfter((int)label), now.Sections.Length > 0 ? follower.SectionAfter(section, e) : 0);
                if (nextLabel != label && label != labelBefore && label >= 0)
                    passages.Add(new(p, Place.OfLabel((int)label), labelBefore, 0));
                if (nextSection != section && section != sectionBefore)
                    passages.Add(new(p, Place.Of((Section)section), sectionBefore, 0));
                (label, section) = (nextLabel, nextSection);
            }

            for (var k = first; k < passages.Count; k++)
                passages[k] = passages[k] with { To = passages[k].Place.IsLabel ? label : section };
        }

        return passages;
    }

    /// <summary>Notes where the processes of a step are, once the follower has observed it.</summary>
    public void Show(ReadOnlySpan<Event> step)
    {
        var now = follower.Now;
        foreach (var p in MoversOf(step))
        {
            if (now.Labels[p] >= 0)
                evidence.Shown.Add(Place.OfLabel((int)now.Labels[p]).Number, p);
            if (now.Sections.Length > 0)
                evidence.Shown.Add(Place.Of((Section)now.Sections[p]).Number, p);
        }
    }

    /// <summary>Whether the test would give this <paramref name="answer"/> at the passage's place and at neither end, with all else as it is now.</summary>
    public bool SinglesOut(Func<Valuation, bool> test, bool answer, Passage passage)
    {
        var places = PlacesOf(passage);
        var actual = places[passage.Process];
        bool? At(long place)
        {
            places[passage.Process] = place;
            return Try(test);
        }

        var singlesOut = At(passage.Place.Id) == answer && At(passage.From) == !answer && At(passage.To) == !answer;
        places[passage.Process] = actual;
        return singlesOut;
    }

    /// <summary>
    /// Whether the test would single out a section if one other process were in any section, or several in this one. A test of exclusion
    /// asks about several processes, and may be shown none of them there. Labels need no such trial, as it is known which ones a test asks
    /// about.
    /// </summary>
    public bool SinglesOutAmongOthers(Func<Valuation, bool> test, bool answer, Passage passage)
    {
        if (passage.Place.IsLabel || triesWithOthers == 0 || evidence.Shown[passage.Place.Number].Contains(passage.Process))
            return false;
        triesWithOthers--;
        var sections = follower.Now.Sections;
        long[] actual = [.. sections];
        bool With(int other, long section)
        {
            sections[other] = section;
            return SinglesOut(test, answer, passage);
        }

        bool WithOnly(int other, Section section)
        {
            actual.CopyTo(sections, 0);
            return With(other, (long)section);
        }

        var others = Enumerable.Range(0, sections.Length).Where(p => p != passage.Process).ToList();
        var singlesOut =
            others.Exists(other => With(other, passage.Place.Id))
            || others.Exists(other => Array.Exists(Sections, section => WithOnly(other, section)));
        actual.CopyTo(sections, 0);
        return singlesOut;
    }

    /// <summary>Notes that the passage may matter to a claim, or <paramref name="surely"/> does.</summary>
    public void Doubt(StateClaim claim, Passage passage, bool surely) =>
        (surely ? evidence.Matters : evidence.MayMatter).Add(declaration.NumberOf(claim.Name, passage.Place), passage.Process);

    public void AddEvidence(Evidence all) => all.Places.Add(evidence);

    private static ProcessSet MoversOf(ReadOnlySpan<Event> step)
    {
        var movers = new ProcessSet();
        foreach (ref readonly var e in step)
            movers.Add(e.Process);
        return movers;
    }

    private long[] PlacesOf(Passage passage) => passage.Place.IsLabel ? follower.Now.Labels : follower.Now.Sections;

    // No execution has this state, so the test is free to fail on it.
    private bool? Try(Func<Valuation, bool> test)
    {
        try
        {
            return follower.Evaluate(test, asked);
        }
        catch (BadInputException)
        {
            return null;
        }
    }
}

namespace Doorway.Checker;

/// <summary>What one counterexample says of other sets of fences: it is theirs too, unless they have a site that could stop it.</summary>
/// <param name="Stoppers">The sites whose fence it would not get past unchanged.</param>
/// <param name="Kept">Those of its own fences that it may depend on. Nearly always none, as fewer fences allow more.</param>
internal sealed record Lesson(HashSet<string> Stoppers, HashSet<string> Kept)
{
    /// <summary>The lesson of a failed check. One without a trace is that a state cannot be reached.</summary>
    public static Lesson Of(Declaration declaration, string property, Trace? trace, Budget budget)
    {
        if (trace is null)
            return new([.. NotedWrites.Of(declaration, budget).Except(declaration.Fences)], [.. declaration.Fences]);
        var (traced, start) = trace.Restore(declaration.Definition);
        List<Choice> steps = [.. trace.Steps.Select(step => step.ToChoice())];

        // A second turn shows what follows a write at the end of the loop.
        if (trace.Header.Loop is { } loop)
            steps.AddRange(steps[(int)(loop.First - 1)..(int)loop.Last]);
        return Of(traced, property, start, steps);
    }

    public bool RulesOut(IReadOnlyCollection<string> fences) => !Stoppers.Overlaps(fences) && Kept.IsSubsetOf(fences);

    // A fence after a write changes nothing if the write has arrived by the process's next step, but for one thing: what the code notes
    // after the write then comes with the fence, and so later. Earlier notes make no built-in property true, other than handoff.
    private static Lesson Of(Declaration declaration, string property, Start start, List<Choice> steps)
    {
        var lesson = new Lesson([], []);
        var execution = new Execution(declaration, start);

        // A failure may also be an error or a stuck object, which is no property and has no monitor.
        string[] broken = declaration.Askable.Contains(property) ? [property] : [];
        var watched = PropertyMonitor.WatchedBy(PropertyMonitors.For(declaration, broken, start.Registers)).With(EventKind.Error);
        var mayNeedLateNotes = declaration.OwnProperty(property) is not null || property == Property.Handoff;

        // By process, the site of its last step, if that was a write.
        var written = new string?[declaration.Processes];
        foreach (var choice in steps)
        {
            var p = choice.Process;
            var hadArrived = !execution.Medium.ReadyQueues.Any(queue => queue.Part == p);
            var step = execution.Step(choice);
            if (choice.IsOfMedium)
                continue;
            var action = Event.ActionOf(step);
            var isNoticed = Array.Exists(step[(action + 1)..].ToArray(), note => watched.Contains(note.Kind));
            if (written[p] is { } before && declaration.Fences.Contains(before))
            {
                if (choice.IsFault || isNoticed && mayNeedLateNotes)
                    lesson.Kept.Add(before);
            }
            else if (written[p] is { } unfenced && (choice.IsFault || !hadArrived))
                lesson.Stoppers.Add(unfenced);
            written[p] = step[action].IsDelayedWrite ? declaration.Fencing.SiteOf(step[action]) : null;
            if (written[p] is { } site && isNoticed)
                lesson.Stoppers.Add(site);
        }

        // A process that ends at a fence has not yet made the notes that it would make at once without one.
        if (mayNeedLateNotes)
            lesson.Kept.UnionWith(written.OfType<string>().Where(declaration.Fences.Contains));
        return lesson;
    }
}

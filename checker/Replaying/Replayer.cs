namespace Doorway.Checker;

/// <summary>
/// Executes a trace against a protocol's code. With a debugger attached it runs on the caller's thread, so breakpoints in the
/// protocol work.
/// </summary>
public static class Replayer
{
    /// <inheritdoc cref="Replay(ProtocolClass, Trace)"/>
    public static Report Replay<T>(Trace trace)
        where T : Protocol => Replay(ProtocolClass.Of<T>(), trace);

    /// <summary>Takes each step again, and judges the execution afresh.</summary>
    /// <exception cref="BadInputException">
    /// The trace is damaged, or the code does something else; the message names the line or the step.
    /// </exception>
    public static Report Replay(ProtocolClass protocol, Trace trace)
    {
        var (instance, start) = trace.Restore(protocol);
        return Watchdog.Run(instance, () => new Playback(instance, start, trace).Run());
    }

    /// <summary>
    /// Replays a failing trace, and cuts it to a few steps that violate the same property. They are the report's
    /// <see cref="Report.Trace"/>.
    /// </summary>
    /// <exception cref="BadInputException">As for <see cref="Replay(ProtocolClass, Trace)"/>.</exception>
    public static Report Shrink(ProtocolClass protocol, Trace trace, CancellationToken interrupt = default)
    {
        var whole = Replay(protocol, trace);
        if (whole.Violation is not { } violation)
            return whole.Noting("nothing is violated, so there is nothing to shrink");
        if (trace.Header.Loop is not null)
            return whole.Noting("a trace with a loop comes from check, and is left as it is");
        var (recorded, start) = trace.Restore(protocol);

        // Reads in a gap are unconstrained, so deleting steps around one could make up a violation.
        if (trace.Steps.Any(step => step.AsPlatforms(recorded) is not null))
            return whole.Noting("a trace with a crash in it is left as it is");
        var instance = recorded.Only(violation.Property);
        return Watchdog.Run(instance, () =>
        {
            var few = new Shrinker(instance, start, interrupt).Shrink([.. trace.Steps.Select(Choice.Of)]);
            return Record(instance, "replay", start, few, null)
                .Noting($"shrunk from {whole.Stats.Steps:N0} to {Names.Count(few.Count, "step")}");
        });
    }

    /// <summary>Makes a trace of some choices, and replays it.</summary>
    internal static Report Record(Instance instance, string engine, Start start, List<Choice> choices, TraceLoop? loop)
    {
        var execution = new Execution(instance, start);
        List<TraceStep> steps = [];
        foreach (var choice in choices)
        {
            if (!execution.Allows(choice))
                throw Rehearsal.NotRepeatable(execution.Processes[choice.Process].LastSite, choice.Process);
            steps.Add(TraceStep.Of(instance, steps.Count + 1, execution.Step(choice)));
        }

        return new Playback(
            instance,
            start,
            new(TraceHeader.Of(instance, engine, start) with { Loop = loop }, steps, Verdict.Violated)
        ).Run();
    }
}

namespace Doorway.Grains;

/// <summary>
/// The last word of a monitor that has found a violation or an error: what its next poll would have given. The steps in it follow the
/// <paramref name="StepsBefore"/> that the run's client is known to have.
/// </summary>
[GenerateSerializer, Immutable]
internal sealed record KeptFailure(RunPlan Plan, long StepsBefore, InstanceProgress Last)
{
    public bool IsViolation => Last.Report!.Verdict == Verdict.Violated;

    public int Events => Last.Steps.Length + (Last.History?.Length ?? 0);

    /// <summary>The same word for a client that has got further meanwhile, and has <paramref name="stepsRead"/> steps.</summary>
    public InstanceProgress After(long stepsRead)
    {
        var known = (int)(stepsRead - StepsBefore);
        var rest = Last.Steps.AsSpan();
        for (var step = 0; step < known; step++)
            Event.TakeStep(ref rest);
        return Last with { Steps = rest.ToArray(), Stamps = Last.Stamps[known..] };
    }
}

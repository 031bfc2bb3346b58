namespace Doorway.Dashboard;

/// <summary>What a visitor may ask of a dashboard, which others use too.</summary>
internal static class PageLimits
{
    public const int MostInjections = 100;

    private const int MostInstances = 100;
    private static readonly TimeSpan LongestRun = TimeSpan.FromMinutes(10);

    /// <summary>What a request starts from. A check can be given less than this, and no more.</summary>
    public static Job Usual { get; } =
        new()
        {
            Check = new() { MaxTime = TimeSpan.FromSeconds(30), MaxMemory = 1L << 30 },
        };

    /// <summary>Why the page does not take a setting, or null if it does.</summary>
    public static string? BarTo(Setting row) => row.Engines is [Engine.Simulate] ? "it does not simulate" : row.WhyNotOnPage;

    /// <exception cref="BadInputException">The job asks for too much.</exception>
    public static void Require(Job job)
    {
        if (job.Run.Duration > LongestRun)
            throw new BadInputException($"a run from the page lasts at most {LongestRun.TotalMinutes}min; use doorway run for longer ones");
        if (job.Run.Instances > MostInstances || job.Run.Inject.Count > MostInjections)
            throw new BadInputException(
                $"a run from the page has at most {MostInstances} instances and {MostInjections} faults; use doorway run for more"
            );
        if (job.Check.MaxTime > Usual.Check.MaxTime || job.Check.MaxMemory > Usual.Check.MaxMemory)
            throw new BadInputException(
                $"a check from the page gets at most {Durations.Format(Usual.Check.MaxTime)} and {Usual.Check.MaxMemory >> 30}GB; use doorway check for more"
            );
    }
}

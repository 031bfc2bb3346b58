namespace Doorway.Grains;

/// <summary>
/// One silo's copies of what monitors have found, so that a violation outlives its monitor, and its run's client. It keeps one failure
/// of each of the latest runs, in memory.
/// </summary>
internal sealed class FailureKeeper
{
    private const int MostRuns = 200;
    private const int MostEvents = 1_000_000;

    /// <summary>Long enough for a busy silo. One that is dead or cut off is not waited for any longer.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    private readonly OrderedDictionary<string, Copy> copies = [];

    /// <summary>Keeps a failure, unless the run has one already. A violation takes the place of an error.</summary>
    public void Keep(KeptFailure failure) => Add(failure);

    /// <summary>Keeps a failure of a monitor on this silo, and ends once the run's other silos have a failure of that run too.</summary>
    public Task Spread(KeptFailure failure, IGrainFactory grains)
    {
        var plan = failure.Plan;
        var others =
            plan.Options.SilosCanDie && !plan.HasMonitorInTool() ? plan.Silos.Where(silo => silo.Id != HomePlacement.HomeOf(plan.Id)) : [];

        // Thousands of instances may fail at once, and one copy of their run's failure is enough.
        lock (copies)
        {
            var copy = Add(failure);
            return copy.Spreading ??= Task.Run(() => Retry.Quietly(others.Select(silo => Send(copy.Failure, silo, grains)), Patience));
        }
    }

    public KeptFailure? Find(string runKey)
    {
        lock (copies)
            return copies.GetValueOrDefault(runKey)?.Failure;
    }

    private static Task<bool> Send(KeptFailure failure, SiloInfo silo, IGrainFactory grains) =>
        Retry.Until(async () =>
        {
            await grains.Silo(silo.Id).Keep(failure);
            return true;
        });

    private Copy Add(KeptFailure failure)
    {
        lock (copies)
        {
            if (copies.GetValueOrDefault(failure.Plan.RunKey) is { } earlier && (earlier.Failure.IsViolation || !failure.IsViolation))
                return earlier;
            var copy = new Copy(failure);
            copies[failure.Plan.RunKey] = copy;
            while (copies.Count > MostRuns || copies.Count > 1 && copies.Values.Sum(each => each.Failure.Events) > MostEvents)
                copies.RemoveAt(0);
            return copy;
        }
    }

    private sealed class Copy(KeptFailure failure)
    {
        public KeptFailure Failure => failure;

        public Task? Spreading { get; set; }
    }
}

namespace Doorway.Model;

/// <summary>What comes before any engine starts, so that code that breaks the rules fails fast, and on this machine.</summary>
internal static class Rehearsal
{
    private const int Steps = 300;

    public static void Run(Instance instance) => Watchdog.Run(instance, () => Run(instance, new Purity(instance)));

    /// <summary>Takes a short random execution twice. The two must be the same.</summary>
    public static void Run(Instance instance, Purity? purity)
    {
        var start = Start.Draw(instance, new(0));
        var (first, second) = (new Execution(instance, start), new Execution(instance, start));
        var (rng, sameRng, scheduler) = (new Rng(0), new Rng(0), new Rng(1));
        for (var step = 0; step < Steps && !first.Judge.IsOver; step++)
        {
            var p = scheduler.Below(instance.Processes);
            if (first.Processes[p].IsStopped)
                continue;
            var (site, taken) = (first.Processes[p].LastSite, first.Step(p, rng).ToArray());
            purity?.RequireStaticsUnchanged();
            if (!Event.AreAlike(taken, second.Step(p, sameRng)))
                throw NotRepeatable(site, p);
        }
    }

    public static ProtocolException NotRepeatable(Site site, int process) =>
        new(
            site,
            $"process {process} behaves differently when it is replayed with the same results; "
                + "it may depend only on its registers, Coin and Choose"
        );
}

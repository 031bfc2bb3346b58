using System.Diagnostics;

namespace Doorway.Grains;

/// <summary>The instances of a run: it asks them how they stand, passes their steps on to the trace, and frees them.</summary>
internal sealed class InstanceSet(RunTraces traces)
{
    private const int AtOnce = 64;

    /// <summary>How long a round of questions waits for all its answers. A later one is taken in whenever it comes.</summary>
    private static readonly TimeSpan LongestRound = TimeSpan.FromMilliseconds(250);

    /// <summary>How long a run that is being given up waits for its monitors' last answers.</summary>
    private static readonly TimeSpan LastCall = TimeSpan.FromSeconds(2);

    private static readonly TimeSpan BetweenSearches = TimeSpan.FromSeconds(1);

    private readonly Stopwatch sinceSearch = Stopwatch.StartNew();
    private Task<KeptFailure?>? search;
    private int lossesSearched;

    public List<LiveInstance> All { get; } = [];

    public bool HasFailed => All.Exists(run => run.HasFailed);

    public bool HasViolation => All.Exists(run => run.Report?.Verdict == Verdict.Violated);

    private bool MayHideViolation => !HasViolation && All.Exists(run => run.Report is null);

    public Task ForEach(Func<LiveInstance, Task> call) =>
        Parallel.ForEachAsync(All, new ParallelOptions { MaxDegreeOfParallelism = AtOnce }, async (run, _) => await call(run));

    /// <summary>One round of questions. Returns the sums over all instances and the new steps of the first, or null if there is no news.</summary>
    public Task<InstanceProgress?> Poll(Predicate<LiveInstance> mustEnd) => Poll(mustEnd, LongestRound);

    /// <inheritdoc cref="LiveInstance.LookBack"/>
    public Task LookBack() => Task.WhenAll(All.Select(run => run.LookBack(LastCall / 2)));

    /// <summary>For a run that ends without all its reports: takes in any failure that a monitor has found and has not yet told.</summary>
    public async Task Rescue(IGrainFactory grains, IClusterControl? cluster)
    {
        if (MayHideViolation)
            await Poll(_ => false, LastCall);
        if (MayHideViolation && await Search(grains, cluster) is { } kept)
            TakeIn(kept);
    }

    /// <summary>
    /// A monitor that is silent or lost may have found something first, and the others may have hours to go. This asks the silos that keep
    /// the copies without waiting for them, and takes in what an earlier call has found.
    /// </summary>
    public void LookBehindSilence(IGrainFactory grains, IClusterControl? cluster)
    {
        if (search is { IsCompleted: false })
            return;
        if (search?.GetAwaiter().GetResult() is { } kept)
            TakeIn(kept);
        search = null;
        var losses = All.Count(run => run.Loss is not null);
        if (!MayHideViolation || sinceSearch.Elapsed < BetweenSearches || losses == lossesSearched && !All.Exists(run => run.IsSilent))
            return;
        lossesSearched = losses;
        sinceSearch.Restart();
        search = Search(grains, cluster);
    }

    private Task<KeptFailure?> Search(IGrainFactory grains, IClusterControl? cluster) =>
        Salvage.Find(grains, All.ConvertAll(run => run.Layout.Plan), cluster);

    private void TakeIn(KeptFailure kept)
    {
        var number = All.FindIndex(run => run.Layout.Plan.Id == kept.Plan.Id);
        if (number < 0 || All[number].Report is not null)
            return;
        All[number].Hear(kept.After(All[number].StepsRead));
        Record(number);
    }

    private async Task<InstanceProgress?> Poll(Predicate<LiveInstance> mustEnd, TimeSpan patience)
    {
        await Retry.Quietly(All.ConvertAll(run => run.Ask(mustEnd(run))), patience);
        var hasNews = false;
        foreach (var run in All)
            hasNews |= run.Collect();
        var sum = hasNews ? RunSummary.Sum([.. All.Select(run => run.Latest ?? InstanceProgress.None)]) : null;
        for (var number = 0; number < All.Count; number++)
            Record(number);
        return sum;
    }

    private void Record(int number)
    {
        var run = All[number];
        if (run.Latest is { } latest)
            traces.Add(number, run.StepsRead - latest.Stamps.Length, latest.Steps);
        run.DropSteps();
    }
}

namespace Doorway.Grains;

/// <summary>Looks for what a monitor has found and could not tell, among the copies that the run's silos keep.</summary>
internal static class Salvage
{
    /// <summary>Longer than it takes to declare a silo dead, after which another answers in its place.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(8);

    /// <summary>A cluster in trouble is unlikely to answer at all.</summary>
    private static readonly TimeSpan Haste = TimeSpan.FromSeconds(1);

    /// <summary>A question that went by way of a dead silo is lost without a word, so it is put again without waiting for that.</summary>
    private static readonly TimeSpan Repeat = TimeSpan.FromMilliseconds(500);

    /// <summary>A violation if any silo has one, or else an error, or else null.</summary>
    public static async Task<KeptFailure?> Find(IGrainFactory grains, IReadOnlyList<RunPlan> plans, IClusterControl? cluster)
    {
        var runKey = plans[0].RunKey;
        if (plans[0].HasMonitorInTool() && cluster?.Keeper is { } own)
            return own.Find(runKey);
        using var enough = new CancellationTokenSource(cluster?.Trouble is null ? Patience : Haste);
        var silos = plans.SelectMany(plan => plan.Silos).Distinct();
        KeptFailure? error = null;
        await foreach (var answer in Task.WhenEach(silos.Select(silo => Ask(grains, silo, runKey, enough.Token)).ToList()))
        {
            var found = await answer;
            if (found is { IsViolation: true })
            {
                await enough.CancelAsync();
                return found;
            }

            error ??= found;
        }

        return error;
    }

    private static async Task<KeptFailure?> Ask(IGrainFactory grains, SiloInfo silo, string runKey, CancellationToken enough)
    {
        var answer = new TaskCompletionSource<KeptFailure?>(TaskCreationOptions.RunContinuationsAsynchronously);
        async Task AskOnce() => answer.TrySetResult(await grains.Silo(silo.Id).FailureOf(runKey));
        while (!enough.IsCancellationRequested)
        {
            AskOnce().Ignore();
            if (await Task.WhenAny(answer.Task, Task.Delay(Repeat, CancellationToken.None)) == answer.Task)
                return await answer.Task;
        }

        return null;
    }
}

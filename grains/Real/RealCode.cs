namespace Doorway.Grains;

/// <summary>Real locks and objects in an Orleans cluster of your own.</summary>
public static class RealCode
{
    /// <summary>Lets this silo take part in runs of a real lock or object. Every silo of the cluster must make the same calls.</summary>
    public static ISiloBuilder AddDoorway<TCode>(this ISiloBuilder silo)
        where TCode : RealProtocol => silo.AddDefinitions([new RealClass(typeof(TCode))], storage: null);

    /// <summary>The way to the cluster's grains. It is known from <c>Connect</c> on, and in the code of a fault.</summary>
    public static IGrainFactory Grains(this RealSetup setup) => (IGrainFactory)setup.Run.Grains;

    /// <summary>
    /// Runs a real lock or object as <c>doorway run</c> does, on the silos that the cluster has. Faults that need OS processes are refused, and
    /// the adversary leaves them out. <see cref="RunSettings.TraceFile"/> gets the history.
    /// </summary>
    /// <exception cref="BadInputException">The settings do not fit the code, a silo does not have it, or it could not connect.</exception>
    public static async Task<Report> RunReal<TCode>(
        this DoorwayClient client,
        Scenario? scenario = null,
        RunSettings? settings = null,
        CancellationToken interrupt = default
    )
        where TCode : RealProtocol
    {
        settings ??= new();
        var job = new RealJob(
            new(typeof(TCode)),
            new() { Scenario = scenario ?? new(), Run = settings },
            settings.Services,
            ownsSilos: false
        );
        await using var file = settings.TraceFile is null ? null : RunTraces.CreateFile(settings.TraceFile);
        using var progress = new CallersProgress(settings.Progress, interrupt);
        var run = new RealRun(client.Grains, job, settings.TraceFile ?? RealRun.UnsavedHistory)
        {
            OnProgress = (elapsed, operations, _) => progress.Tell(new(elapsed, operations, Accesses: 0, OverlappingReads: 0)),
        };
        var report = await run.Run(progress.Stop);
        await (file?.WriteAsync(run.History.Lines, CancellationToken.None) ?? default);
        progress.ThrowIfFailed();
        return report;
    }
}

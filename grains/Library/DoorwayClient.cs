namespace Doorway.Grains;

/// <summary>Runs protocols on a cluster whose silos have called <see cref="SiloBuilding.AddDoorway"/>.</summary>
/// <param name="grains">An Orleans client, or a silo's own grain factory.</param>
public sealed class DoorwayClient(IGrainFactory grains)
{
    internal IGrainFactory Grains => grains;

    /// <inheritdoc cref="Run(ProtocolClass, Scenario?, RunSettings?, CancellationToken)"/>
    public Task<Report> Run<T>(Scenario? scenario = null, RunSettings? settings = null, CancellationToken interrupt = default)
        where T : Protocol => Run(ProtocolClass.Of<T>(), scenario, settings, interrupt);

    /// <summary>
    /// Starts a run, follows it to its end, and frees its grains. An interrupt ends it early, with the report so far. If the cluster
    /// fails before a monitor has found a violation, the report is inconclusive, and says why.
    /// </summary>
    /// <exception cref="BadInputException">The settings do not fit the protocol, or a silo does not have the same code for it.</exception>
    /// <exception cref="ProtocolException">The protocol's code threw, or broke a rule.</exception>
    public Task<Report> Run(
        ProtocolClass protocol,
        Scenario? scenario = null,
        RunSettings? settings = null,
        CancellationToken interrupt = default
    ) =>
        // Off the caller's scheduler, which may be a grain's.
        Task.Run(() => Conduct(new(protocol, scenario ?? new()), settings ?? new(), interrupt), CancellationToken.None);

    private static string? BarTo(InjectionKind kind) =>
        kind is InjectionKind.KillSilo or InjectionKind.PauseSilo or InjectionKind.AddSilo
            ? $"{kind.Name()} cannot be injected, as the silos are not Doorway's; stop or start one yourself during the run"
            : null;

    private async Task<Report> Conduct(Declaration declaration, RunSettings settings, CancellationToken interrupt)
    {
        var options = settings.ToOptions().AmongDeaths() with { KeepsCounterexample = true };
        options.Validate(declaration, null, BarTo);
        Report report;
        await using (var file = settings.TraceFile is null ? null : RunTraces.CreateFile(settings.TraceFile))
        {
            if (Rehearsal.Run(declaration) is { } failed)
            {
                if (file is not null)
                    failed.Trace?.Save(file);
                return failed.OrThrow();
            }

            using var progress = new CallersProgress(settings.Progress, interrupt);
            void Tell(InstanceProgress now) => progress.Tell(new(now.Elapsed, now.Operations, now.Accesses, now.OverlappingReads));
            var run = new ClusterRun(grains, declaration, options) { Trace = file is null ? null : () => file, OnProgress = Tell };
            report = await run.Run(progress.Stop);
            progress.ThrowIfFailed();

            // A violation matters more than its trace. Its report has a note on that.
            if (run.TraceFailure is { } unwritten && (report.Violation ?? report.Error) is null)
                throw unwritten;
            if (run.TraceFailure is not null || file is not { Length: > 0 })
                return report.OrThrow();
        }

        return (report with { Trace = Trace.Load(settings.TraceFile!) }).OrThrow();
    }
}

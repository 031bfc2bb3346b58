using System.Diagnostics.Metrics;

namespace Doorway.Silo;

/// <summary>Tells, for as long as it lives, which of the silos that this process answers for can serve a run.</summary>
internal sealed class SiloGauge : IDisposable
{
    private readonly Meter meter = new(RunTelemetry.Source);

    public SiloGauge(string cluster, Func<IEnumerable<(string Name, bool IsUp)>> silos) =>
        meter.CreateObservableGauge(
            "doorway.silo.up",
            () =>
                silos()
                    .Select(silo => new Measurement<int>(
                        silo.IsUp ? 1 : 0,
                        new("doorway.cluster", cluster),
                        new("doorway.silo", silo.Name),
                        RareCounter.Life
                    )),
            description: "1 while a silo can serve a run, and otherwise 0."
        );

    public void Dispose() => meter.Dispose();
}

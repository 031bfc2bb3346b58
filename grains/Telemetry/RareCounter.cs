using System.Diagnostics.Metrics;

namespace Doorway.Grains;

/// <summary>
/// A count of events that are few, so that each matters. It is labelled with the start of this OS process. A count that went from 1 to 1 by way
/// of a restart would hide an event; with that label a restart begins another series, and no series ever falls.
/// </summary>
internal sealed class RareCounter(Meter meter, string name, string unit, string description)
{
    public static readonly KeyValuePair<string, object?> Life = new("doorway.life", $"{DateTimeOffset.UtcNow.ToUnixTimeSeconds()}");

    private readonly Counter<long> counter = meter.CreateCounter<long>(name, unit, description);

    public void Add(long count, params ReadOnlySpan<KeyValuePair<string, object?>> tags) => counter.Add(count, [.. tags, Life]);
}

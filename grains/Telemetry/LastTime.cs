using System.Collections.Concurrent;
using System.Diagnostics.Metrics;

namespace Doorway.Grains;

/// <summary>When something last happened, in seconds since 1970. Unlike a count, several silos can report it without its being taken twice.</summary>
internal sealed class LastTime
{
    private readonly ConcurrentDictionary<(KeyValuePair<string, object?>, KeyValuePair<string, object?>), double> times = [];

    public LastTime(Meter meter, string name, string description) =>
        meter.CreateObservableGauge(
            name,
            () => times.Select(each => new Measurement<double>(each.Value, each.Key.Item1, each.Key.Item2)),
            "s",
            description
        );

    public void Set(DateTimeOffset time, KeyValuePair<string, object?> protocol, KeyValuePair<string, object?> what)
    {
        var seconds = time.ToUnixTimeMilliseconds() / 1000.0;
        times.AddOrUpdate((protocol, what), seconds, (_, earlier) => Math.Max(earlier, seconds));
    }
}

namespace Doorway.Grains;

/// <summary>
/// An injection as a process hears of it. <paramref name="Silo"/> is the id of the silo whose messages suffer, or null for all.
/// </summary>
[GenerateSerializer, Immutable]
internal sealed record Disturbance(InjectionKind Kind, int? Silo, TimeSpan For, double Rate, TimeSpan Skew = default);

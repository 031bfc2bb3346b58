namespace Doorway.Grains;

/// <summary>All that the grains of a run of real code need to know. It has connection strings, so it is never logged or stored.</summary>
[Immutable]
internal sealed record RealPlan(
    string Resource,
    string Key,
    string Protocol,
    string Code,
    Scenario Scenario,
    string[] Properties,
    long Seed,
    Dictionary<string, string> Services
)
{
    public override string ToString() => $"{Protocol} {Key}";
}

[RegisterConverter]
internal sealed class RealPlanConverter : AsJson<RealPlan>;

/// <summary>A fault for one process to suffer, or with <paramref name="Service"/> only its link to that.</summary>
[GenerateSerializer, Immutable]
internal sealed record Affliction(InjectionKind Kind, TimeSpan Length, TimeSpan Lag, string? Service);

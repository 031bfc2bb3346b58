using System.Text.Json;
using Doorway.Checker;

namespace Doorway.Grains;

// The model knows nothing of Orleans, so its types travel as these.

/// <summary>A note with a message has no line, and carries its text in place of the file.</summary>
[GenerateSerializer, Immutable]
internal readonly record struct EventSurrogate(long Head, int Id, int Round, int Line, long Value, long Written, string? File);

[RegisterConverter]
internal sealed class EventConverter : IConverter<Event, EventSurrogate>
{
    public Event ConvertFromSurrogate(in EventSurrogate e)
    {
        var plain = new EventHead(e.Head).ToEvent() with { Id = e.Id, Round = e.Round, Written = e.Written };
        return plain.HasMessage
            ? plain with
            {
                Value = MessageTable.Of(e.File!),
            }
            : plain with
            {
                Value = e.Value,
                Site = new(e.File, e.Line),
            };
    }

    public EventSurrogate ConvertToSurrogate(in Event e) =>
        new(EventHead.Of(e).Bits, e.Id, e.Round, e.Site.Line, e.Value, e.Written, e.HasMessage ? e.Message : e.Site.File);
}

/// <summary>For what crosses seldom.</summary>
[GenerateSerializer, Immutable]
internal readonly record struct JsonSurrogate(string Json)
{
    public static JsonSurrogate Of<T>(T value) => new(JsonSerializer.Serialize(value));

    public T Read<T>() => JsonSerializer.Deserialize<T>(Json)!;
}

/// <summary>Orleans finds a converter by the type that it converts, so each type that crosses as JSON has a class below.</summary>
internal abstract class AsJson<T> : IConverter<T, JsonSurrogate>
{
    public JsonSurrogate ConvertToSurrogate(in T value) => JsonSurrogate.Of(value);

    public T ConvertFromSurrogate(in JsonSurrogate surrogate) => surrogate.Read<T>();
}

[RegisterConverter]
internal sealed class RunPlanConverter : AsJson<RunPlan>;

[RegisterConverter]
internal sealed class ReportConverter : AsJson<Report>;

[RegisterConverter]
internal sealed class IncidentConverter : AsJson<Incident>;

[RegisterConverter]
internal sealed class InjectionConverter : AsJson<Injection>;

[RegisterConverter]
internal sealed class LedgerEntryConverter : AsJson<LedgerEntry>;

[RegisterConverter]
internal sealed class LiveStateConverter : AsJson<LiveState>;

[RegisterConverter]
internal sealed class PartPlanConverter : AsJson<PartPlan>;

[RegisterConverter]
internal sealed class RoundOrderConverter : AsJson<RoundOrder>;

[RegisterConverter]
internal sealed class PartReportConverter : AsJson<PartReport>;

[RegisterConverter]
internal sealed class StretchOrderConverter : AsJson<StretchOrder>;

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

[RegisterConverter]
internal sealed class JsonConverters
    : IConverter<RunPlan, JsonSurrogate>,
        IConverter<Report, JsonSurrogate>,
        IConverter<Incident, JsonSurrogate>,
        IConverter<LedgerEntry, JsonSurrogate>,
        IConverter<LiveState, JsonSurrogate>,
        IConverter<PartPlan, JsonSurrogate>,
        IConverter<RoundOrder, JsonSurrogate>,
        IConverter<PartReport, JsonSurrogate>,
        IConverter<StretchOrder, JsonSurrogate>
{
    public JsonSurrogate ConvertToSurrogate(in RunPlan value) => JsonSurrogate.Of(value);

    RunPlan IConverter<RunPlan, JsonSurrogate>.ConvertFromSurrogate(in JsonSurrogate surrogate) => surrogate.Read<RunPlan>();

    public JsonSurrogate ConvertToSurrogate(in Report value) => JsonSurrogate.Of(value);

    Report IConverter<Report, JsonSurrogate>.ConvertFromSurrogate(in JsonSurrogate surrogate) => surrogate.Read<Report>();

    public JsonSurrogate ConvertToSurrogate(in Incident value) => JsonSurrogate.Of(value);

    Incident IConverter<Incident, JsonSurrogate>.ConvertFromSurrogate(in JsonSurrogate surrogate) => surrogate.Read<Incident>();

    public JsonSurrogate ConvertToSurrogate(in LedgerEntry value) => JsonSurrogate.Of(value);

    LedgerEntry IConverter<LedgerEntry, JsonSurrogate>.ConvertFromSurrogate(in JsonSurrogate surrogate) => surrogate.Read<LedgerEntry>();

    public JsonSurrogate ConvertToSurrogate(in LiveState value) => JsonSurrogate.Of(value);

    LiveState IConverter<LiveState, JsonSurrogate>.ConvertFromSurrogate(in JsonSurrogate surrogate) => surrogate.Read<LiveState>();

    public JsonSurrogate ConvertToSurrogate(in PartPlan value) => JsonSurrogate.Of(value);

    PartPlan IConverter<PartPlan, JsonSurrogate>.ConvertFromSurrogate(in JsonSurrogate surrogate) => surrogate.Read<PartPlan>();

    public JsonSurrogate ConvertToSurrogate(in RoundOrder value) => JsonSurrogate.Of(value);

    RoundOrder IConverter<RoundOrder, JsonSurrogate>.ConvertFromSurrogate(in JsonSurrogate surrogate) => surrogate.Read<RoundOrder>();

    public JsonSurrogate ConvertToSurrogate(in PartReport value) => JsonSurrogate.Of(value);

    PartReport IConverter<PartReport, JsonSurrogate>.ConvertFromSurrogate(in JsonSurrogate surrogate) => surrogate.Read<PartReport>();

    public JsonSurrogate ConvertToSurrogate(in StretchOrder value) => JsonSurrogate.Of(value);

    StretchOrder IConverter<StretchOrder, JsonSurrogate>.ConvertFromSurrogate(in JsonSurrogate surrogate) => surrogate.Read<StretchOrder>();
}

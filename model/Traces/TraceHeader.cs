using System.Text.Json.Serialization;

namespace Doorway.Model;

/// <summary>Steps of a trace that can repeat for ever, by their numbers.</summary>
/// <param name="First">The first step of the loop.</param>
/// <param name="Last">Its last step. If that is the one before the first, the loop has none: after it, all processes may rest for ever.</param>
public sealed record TraceLoop(long First, long Last);

/// <summary>What a search has found out about the coins in a loop, which the loop alone does not show.</summary>
internal enum Coins
{
    /// <summary>They lead out of every such loop, sooner or later.</summary>
    Escape,
    CannotEscape,
}

/// <summary>The members of a <see cref="ModuleReading"/> that a header has under <c>reading</c>. Any other is one of its <c>settings</c>.</summary>
internal sealed record TraceReading(
    string? ConfigName = null,
    string? Config = null,
    string? Critical = null,
    string? Noncritical = null,
    string? Doorway = null,
    bool Split = false,
    string? Domains = null
)
{
    public static TraceReading Of(ModuleReading reading) =>
        new(reading.ConfigName, reading.Config, reading.Critical, reading.Noncritical, reading.Doorway, reading.Split, reading.Domains);

    public ModuleReading Restore() =>
        new()
        {
            ConfigName = ConfigName,
            Config = Config,
            Critical = Critical,
            Noncritical = Noncritical,
            Doorway = Doorway,
            Split = Split,
            Domains = Domains,
        };
}

/// <summary>The first line of a trace: all that a replay needs besides the steps.</summary>
internal sealed record TraceHeader
{
    public const int CurrentFormat = 1;
    public const int CurrentEdition = 2;

    public required int Format { get; init; }

    public required string Engine { get; init; }

    public required string Protocol { get; init; }

    /// <summary>The number of its <see cref="Model.Edition"/>. Left out for the first.</summary>
    public int? Edition { get; init; }

    /// <summary>The file of a user's protocol, relative to the trace.</summary>
    public string? Origin { get; init; }

    public required int Processes { get; init; }

    /// <summary>With defaults written out, so that the trace outlasts a change of them.</summary>
    public required IReadOnlyDictionary<string, int> Parameters { get; init; }

    /// <summary>The kind of each family.</summary>
    public required IReadOnlyDictionary<string, RegisterKind> Registers { get; init; }

    public required IReadOnlyList<string> Properties { get; init; }

    public required Fault Fault { get; init; }

    /// <summary>Left out for weak fairness.</summary>
    public Fairness? Fairness { get; init; }

    /// <summary>Left out for sequential consistency, and so are the three below.</summary>
    public MemoryModel? Memory { get; init; }

    public int? Buffer { get; init; }

    /// <summary>The sites at which the scenario added a fence.</summary>
    public IReadOnlyList<string>? Fences { get; init; }

    /// <summary>With those, all the sites that the code had, by which they are found again after its lines have moved.</summary>
    public IReadOnlyList<string>? Sites { get; init; }

    /// <summary>Left out unless a <c>.tla</c> file was given options.</summary>
    public TraceReading? Reading { get; init; }

    /// <summary>Each setting of the scenario that has no key above and is not at its default, as its items. Left out if there is none.</summary>
    public IReadOnlyDictionary<string, string[]>? Settings { get; init; }

    /// <summary>Whether the bounds of a search applied.</summary>
    public required bool Bounded { get; init; }

    /// <summary>The starting codes of those registers that may start with any.</summary>
    public required IReadOnlyDictionary<string, long> Initial { get; init; }

    public long[][]? Detours { get; init; }

    public TraceLoop? Loop { get; init; }

    public Coins? Coins { get; init; }

    /// <summary>For the record only: steps hold choices, so a replay needs no seed.</summary>
    public long? Seed { get; init; }
}

/// <summary>The last line. A trace without one was cut short.</summary>
internal sealed record TraceEnd(long End, Verdict Verdict, string? Reason = null);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true,
    AllowDuplicateProperties = false,
    UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
    Converters = [
        typeof(KebabCase<Verdict>),
        typeof(KebabCase<Fault>),
        typeof(KebabCase<RegisterKind>),
        typeof(KebabCase<Coins>),
        typeof(KebabCase<Fairness>),
        typeof(KebabCase<MemoryModel>),
    ]
)]
[JsonSerializable(typeof(TraceHeader))]
[JsonSerializable(typeof(TraceStep))]
[JsonSerializable(typeof(TraceEnd))]
internal sealed partial class TraceJson : JsonSerializerContext;

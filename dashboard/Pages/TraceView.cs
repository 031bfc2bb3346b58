using System.Text.Json;
using Doorway.Protocols;

namespace Doorway.Dashboard;

/// <summary>
/// A replayed trace as the viewer reads it. Each column has a number for each step, mostly into <paramref name="Strings"/>, so
/// that a million steps stay small. <paramref name="First"/> is the number of the first step here. A lock with a shared mode has
/// <paramref name="MostInside"/>.
/// </summary>
internal sealed record TraceView(
    string Protocol,
    int Processes,
    string Verdict,
    string? Property,
    string Message,
    string? Beginning,
    IReadOnlyList<int> Culprits,
    TraceLoop? Loop,
    long First,
    List<string> Strings,
    Dictionary<string, List<int>> Columns,
    Dictionary<string, string> Sources,
    int? MostInside
)
{
    private const int MostSteps = 2_000_000;

    private static readonly string[] ColumnNames =
    [
        "process",
        "action",
        "register",
        "text",
        "at",
        "before",
        "after",
        "during",
        "section",
        "overlapped",
        "parts",
        "buffer",
    ];

    /// <summary>By process, what the protocol calls it. Null if it goes by their numbers.</summary>
    public IReadOnlyList<string>? ProcessNames { get; init; }

    /// <summary>The way of each message. Null if the protocol has no network.</summary>
    public List<Flight>? Flights { get; init; }

    public static TraceView Of(IProtocolDefinition protocol, Report replayed)
    {
        var trace = replayed.Trace!;
        var last = replayed.Stats.Steps!.Value;
        var (declaration, start) = trace.Restore(protocol);
        var sections = Array.ConvertAll(start.SpawnAll(declaration), process => process.Section);
        var isShared = new bool[declaration.Processes];
        var first = Math.Max(1, last - MostSteps + 1);
        var columns = Array.ConvertAll(ColumnNames, _ => new List<int>());
        Dictionary<string, int> numbers = new() { [""] = 0 };
        HashSet<string> sites = [];
        var flights = declaration.Surroundings is { HasNetwork: true } around ? new Flights(around) : null;
        int Number(string? text) => numbers.NumberOf(text ?? "");
        foreach (var step in trace.Steps.TakeWhile(step => step.Number <= last).Select(step => step.ForReader(declaration)))
        {
            flights?.Follow(step);
            var during = After(sections[step.Process], [.. step.Before ?? [], step.Action], declaration);
            sections[step.Process] = After(during, step.After ?? [], declaration);
            if (step.After?.Contains(EventKind.Enter.Name()) == true)
                isShared[step.Process] = step.After.Contains(TraceStep.SharedNote);
            if (step.Number < first)
                continue;
            sites.Add(step.At ?? "");
            ReadOnlySpan<int> row =
            [
                step.Process,
                Number(step.Action),
                Number(step.Register),
                Number(step.From is { } sender ? $"{step.Text} from {sender}" : step.Text),
                Number(step.At),
                Number(string.Join("; ", step.Before ?? [])),
                Number(string.Join("; ", step.After ?? [])),
                Number(during.NameIn(declaration.IsLock, isShared[step.Process])),
                Number(sections[step.Process].NameIn(declaration.IsLock, isShared[step.Process])),
                step.Overlapped ? 1 : 0,
                Number(step.Parts is null ? null : JsonSerializer.Serialize(step.Parts, JsonSerializerOptions.Web)),
                Number(
                    step.Stale ? "stale"
                    : step.Buffered ? "buffered"
                    : null
                ),
            ];
            for (var k = 0; k < row.Length; k++)
                columns[k].Add(row[k]);
        }

        // A user's protocol may be built from the shipped ones.
        var files = sites.Select(site => site[..Math.Max(0, site.LastIndexOf(':'))]).ToHashSet();
        var sources = protocol
            .Sources.Concat(((IProtocolDefinition)BuiltIn.All[0]).Sources)
            .Where(source => files.Contains(source.Key))
            .DistinctBy(source => source.Key)
            .ToDictionary();
        var violation = replayed.Violation ?? replayed.Error;
        return new(
            protocol.Name,
            declaration.Processes,
            replayed.Verdict.Name(),
            violation?.Property,
            violation?.Message ?? replayed.Reason ?? replayed.Witnesses?[^1].Message ?? "nothing is violated in this trace",
            first == 1 ? start.Describe(declaration) : null,
            violation?.Processes ?? [],
            trace.Header.Loop,
            first,
            [.. numbers.Keys],
            ColumnNames.Zip(columns).ToDictionary(),
            sources,
            declaration.Sharing.HasModes ? declaration.Sharing.MostInside : null
        )
        {
            ProcessNames = declaration.Formal?.ProcessNames,
            Flights = flights?.From(first),
        };
    }

    private static Section After(Section section, IReadOnlyList<string> words, Declaration declaration)
    {
        foreach (var word in words)
            if (Names.TryParse<EventKind>(word.Split(' ')[0], out var kind))
                section = section.After(Event.OfNote(kind, process: 0, (int)declaration.Fault));
        return section;
    }
}

using System.Collections.Concurrent;

namespace Doorway.Checker;

/// <summary>Checks protocols under every kind of register and every fault.</summary>
internal static class VerdictTable
{
    /// <summary>In states and not in seconds, so that the table is the same on every machine.</summary>
    private static readonly CheckOptions Limits = new()
    {
        MaxStates = 1_000_000,
        MaxTime = TimeSpan.FromHours(1),
        Threads = 1,
        OutlastsGrowth = true,
    };

    public static (string Name, Scenario Scenario)[] Columns { get; } =
    [
        .. Enum.GetValues<RegisterKind>().Select(kind => (kind.Name(), new Scenario { Registers = kind })),
        .. Enum.GetValues<Fault>().Where(fault => fault != Fault.None).Select(fault => (fault.Name(), new Scenario { Fault = fault })),
    ];

    /// <summary>A row for each protocol and property, with a verdict for each column; null where the question does not apply.</summary>
    public static List<Row> Of(IReadOnlyList<IProtocolDefinition> protocols, CancellationToken interrupt)
    {
        var instances = protocols.Select(Smallest).ToList();
        var reports = instances.ToDictionary(declaration => declaration, _ => new Report?[Columns.Length]);
        var checks = from declaration in instances from column in Enumerable.Range(0, Columns.Length) select (declaration, column);
        Parallel.ForEach(
            Partitioner.Create(checks, EnumerablePartitionerOptions.NoBuffering),
            new() { MaxDegreeOfParallelism = Environment.ProcessorCount },
            check => reports[check.declaration][check.column] = Check(check.declaration, Columns[check.column].Scenario, interrupt)
        );
        var rows =
            from declaration in instances
            from property in PropertiesOf(declaration)
            let verdicts = Array.ConvertAll(reports[declaration], report => report?.Properties[property].Verdict)
            select new Row(declaration.Definition.Name, property, declaration.Claims.Contains(property), verdicts);
        return [.. rows];
    }

    private static Declaration Smallest(IProtocolDefinition protocol) =>
        new(
            protocol,
            new()
            {
                Processes = protocol.IsLock ? ProcessRange.Of(protocol.About).Least + new Declaration(protocol, new()).Servers.Count : null,
            }
        );

    private static string[] PropertiesOf(Declaration declaration) =>
        declaration.IsLock
            ? [.. declaration.Askable.Where(property => declaration.Describe(property).IsTabulated)]
            : [.. declaration.Claims];

    private static Report? Check(Declaration declaration, Scenario column, CancellationToken interrupt)
    {
        var scenario = column with { Processes = declaration.Processes, Properties = PropertiesOf(declaration) };
        try
        {
            return Exhaustive.Check(new Declaration(declaration.Definition, scenario, exhaustive: true), Limits, interrupt);
        }
        catch (BadInputException)
        {
            // The column does not apply, as with a fault on an object, or read-modify-write on a register that is not atomic.
            return null;
        }
    }

    public sealed record Row(string Protocol, string Property, bool IsClaimed, Verdict?[] Verdicts);
}

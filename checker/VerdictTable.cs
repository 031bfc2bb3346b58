using System.Collections.Concurrent;

namespace Doorway.Checker;

/// <summary>Checks protocols under every kind of register and every fault.</summary>
internal static class VerdictTable
{
    /// <summary>In states and not in seconds, so that the table is the same on every machine.</summary>
    private static readonly CheckOptions Limits = new() { MaxStates = 1_000_000, MaxTime = TimeSpan.FromHours(1), Threads = 1 };

    public static (string Name, Scenario Scenario)[] Columns { get; } =
    [
        .. Enum.GetValues<RegisterKind>().Select(kind => (kind.Name(), new Scenario { Registers = kind })),
        .. Enum.GetValues<Fault>().Skip(1).Select(fault => (fault.Name(), new Scenario { Fault = fault })),
    ];

    /// <summary>A row for each protocol and property, with a verdict for each column; null where the question does not apply.</summary>
    public static List<(string Protocol, string Property, bool IsClaimed, Verdict?[] Verdicts)> Of(
        IReadOnlyList<ProtocolClass> protocols, CancellationToken interrupt)
    {
        var instances = protocols.Select(protocol => new Instance(protocol,
            new() { Processes = protocol.IsLock ? ProcessRange.Of(protocol.About).Least : null })).ToList();
        string[] PropertiesOf(Instance instance) =>
            instance.IsLock ? [.. instance.Askable.Where(property => property != Property.BoundedWaiting)] : instance.Claims;
        var reports = new Report?[instances.Count * Columns.Length];
        var oneByOne = Partitioner.Create(Enumerable.Range(0, reports.Length), EnumerablePartitionerOptions.NoBuffering);
        Parallel.ForEach(oneByOne, new() { MaxDegreeOfParallelism = Environment.ProcessorCount }, cell =>
        {
            var instance = instances[cell / Columns.Length];
            reports[cell] = Check(
                instance.Protocol,
                Columns[cell % Columns.Length].Scenario with { Processes = instance.Processes, Properties = PropertiesOf(instance) },
                interrupt);
        });
        return
        [
            .. instances.SelectMany((instance, row) => PropertiesOf(instance).Select(property => (
                instance.Protocol.Name, property, instance.Claims.Contains(property),
                reports.Skip(row * Columns.Length).Take(Columns.Length).Select(report => report?.Properties[property].Verdict).ToArray()))),
        ];
    }

    private static Report? Check(ProtocolClass protocol, Scenario scenario, CancellationToken interrupt)
    {
        try
        {
            return Exhaustive.Check(protocol, scenario, Limits, interrupt);
        }
        catch (BadInputException)
        {
            // A fault on an object, or read-modify-write on a register that is not atomic.
            return null;
        }
    }
}

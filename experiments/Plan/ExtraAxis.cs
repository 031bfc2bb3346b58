using YamlDotNet.RepresentationModel;

namespace Doorway.Experiments;

/// <summary>An axis that is no row of the table of settings: one parameter, or something about the cluster.</summary>
/// <param name="Name">As files and tables have it.</param>
/// <param name="Parse">The labels of the values that one item lists.</param>
/// <param name="Varies">Whether it applies to the cells of a protocol and an engine.</param>
/// <param name="Set">Gives a cell the value with a label.</param>
internal sealed record ExtraAxis(
    string Name,
    Func<YamlValue, IEnumerable<string>> Parse,
    Func<IProtocolDefinition, Engine, bool> Varies,
    Func<ExperimentCell, string, ExperimentCell> Set
)
{
    public static readonly ExtraAxis[] OfCluster =
    [
        new(
            "silos",
            item => item.Numbers(text => Numbers.Parse(text, "silos", 1, ClusterChoice.MostSilos)).Select(count => $"{count}"),
            UsesCluster,
            (cell, count) => cell with { Silos = int.Parse(count) }
        ),
        new(
            "isolate",
            item => [item.As(text => Notations.Truth(text, "isolate")) ? "true" : "false"],
            UsesCluster,
            (cell, truth) => cell with { Isolate = bool.Parse(truth) }
        ),
    ];

    /// <summary>The parameter that it is, if it is one.</summary>
    public string? Parameter { get; private init; }

    /// <summary>A parameter goes by its own name, unless something else in a file has that.</summary>
    public static ExtraAxis Of(ParameterInfo parameter, ProtocolOffers offers)
    {
        var name = parameter.Name;
        string[] taken =
        [
            "protocol",
            "engine",
            "verdict",
            .. Axis.Keys,
            .. OfCluster.Select(axis => axis.Name),
            .. Figure.All.Select(figure => figure.Name),
        ];
        return new(
            taken.Contains(name) ? $"parameter-{name}" : name,
            item => item.Numbers(text => Numbers.Parse(text, name, parameter.Least, parameter.Most)).Select(value => $"{value}"),
            (protocol, _) => offers.Has(protocol, name),
            (cell, value) =>
                cell with
                {
                    Scenario = cell.Scenario with
                    {
                        Parameters = new Dictionary<string, int>(cell.Scenario.Parameters) { [name] = int.Parse(value) },
                    },
                }
        )
        {
            Parameter = name,
        };
    }

    /// <summary>Whether <c>parameters</c> in a matrix lists values for single parameters, as in <c>{capacity: [1, 4]}</c>, and not whole sets of them.</summary>
    public static bool ListsParameters(YamlValue given) =>
        given.Node is YamlMappingNode mapping
        && mapping.Children.Values.Any(value => value is YamlSequenceNode || $"{value}".Contains("..", StringComparison.Ordinal));

    public List<string> Values(YamlValue given) => [.. given.Items.SelectMany(Parse).Distinct().Take(Experiment.MostCells + 1)];

    // Real code gets a silo for each process, whatever is asked for.
    private static bool UsesCluster(IProtocolDefinition protocol, Engine engine) => engine == Engine.Run && protocol is not RealClass;
}

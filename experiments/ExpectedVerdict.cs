using YamlDotNet.RepresentationModel;

namespace Doorway.Experiments;

/// <summary>
/// One item of an experiment's <c>expect</c>: a verdict for the cells that have one of the given values on each named axis.
/// </summary>
internal sealed record ExpectedVerdict(Verdict Verdict, Dictionary<string, List<string>> Where, YamlValue Line)
{
    public static ExpectedVerdict Read(YamlValue rule, IReadOnlyList<IProtocolDefinition> protocols, ProtocolOffers offers)
    {
        if (rule.Node is YamlScalarNode)
            return new(rule.As(ParseVerdict), [], rule);
        var entries = Axis.Entries(rule, "verdict", "protocol", "engine");
        if (!entries.Remove("verdict", out var expected))
            throw rule.Error("the key 'verdict' is missing");
        var where = entries.ToDictionary(entry => entry.Key, entry => Values(entry.Key, entry.Value, protocols, offers));
        return new(expected.As(ParseVerdict), where, rule);
    }

    public bool Matches(ExperimentCell cell) =>
        Where.All(axis => cell.Labels.TryGetValue(axis.Key, out var value) && axis.Value.Contains(value));

    private static List<string> Values(string key, YamlValue given, IReadOnlyList<IProtocolDefinition> protocols, ProtocolOffers offers) =>
        key switch
        {
            "protocol" => given.Items.ConvertAll(item => item.As(name => protocols.Named(name).Name)),
            "engine" => given.Items.ConvertAll(item => item.As(name => Names.Parse<Engine>(name, "engine").Name())),
            _ => Axis.Named(key).Values(given, offers).ConvertAll(value => value.Label),
        };

    private static Verdict ParseVerdict(string text) =>
        Names.Parse<Verdict>(text, "verdict") is not Verdict.NotJudged and var verdict
            ? verdict
            : throw new BadInputException("a whole cell is holds, violated or inconclusive");
}

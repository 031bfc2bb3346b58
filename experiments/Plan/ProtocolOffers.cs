namespace Doorway.Experiments;

/// <summary>What one protocol has for settings to name.</summary>
internal sealed record Offer(IEnumerable<string> Askable, IEnumerable<ParameterInfo> Parameters, IEnumerable<string> Faults)
{
    public static Offer Of(IProtocolDefinition protocol, ModuleReading? reading)
    {
        if (protocol is RealClass real)
        {
            var code = new RealDeclaration(real, new());
            return new(code.Askable, code.Setup.Parameters, code.Setup.Faults.Select(fault => fault.Name));
        }

        var declaration = new Declaration(protocol, new() { Reading = reading });
        return new(declaration.Askable, declaration.Parameters, []);
    }
}

/// <summary>
/// The properties and parameters that an experiment's protocols have. Each applies to the protocols that have it, and some must. What a
/// module has depends on how it is taken, so there is a declaration for each protocol under each of its readings.
/// </summary>
internal sealed class ProtocolOffers
{
    public const string Parameters = "parameters";

    private readonly Dictionary<(IProtocolDefinition, ModuleReading?), Offer> usual = [];

    public IEnumerable<ParameterInfo> AllParameters => usual.Values.SelectMany(each => each.Parameters).DistinctBy(each => each.Name);

    /// <summary>The protocol under a reading, and with no other setting. From then on, what it has counts as known.</summary>
    /// <exception cref="BadInputException">It cannot be taken so.</exception>
    public Offer Declare(IProtocolDefinition protocol, ModuleReading? reading)
    {
        if (!usual.ContainsKey((protocol, reading)))
            usual[(protocol, reading)] = Offer.Of(protocol, reading);
        return usual[(protocol, reading)];
    }

    /// <summary>Whether the protocol has this parameter under any of its readings.</summary>
    public bool Has(IProtocolDefinition protocol, string parameter) =>
        usual.Any(each => each.Key.Item1 == protocol && each.Value.Parameters.Any(own => own.Name == parameter));

    /// <summary>The scenario without the properties and parameters that this protocol lacks.</summary>
    public Scenario Narrow(Scenario scenario, IProtocolDefinition protocol)
    {
        var own = Declare(protocol, scenario.Reading);
        return scenario with
        {
            Properties = [.. scenario.Properties.Intersect(own.Askable, StringComparer.OrdinalIgnoreCase)],
            Parameters = scenario.Parameters.Where(pair => own.Parameters.Any(each => each.Name == pair.Key)).ToDictionary(),
        };
    }

    /// <summary>The items of a setting, once it is plain that some protocol could take them.</summary>
    /// <exception cref="BadInputException">None could.</exception>
    public string[] Known(string setting, string[] items) =>
        setting switch
        {
            "processes" => Array.ConvertAll(items, text => $"{Numbers.Parse(text, setting, 1, ProcessSet.Capacity)}"),
            "property" => Array.ConvertAll(items, KnownProperty),
            "inject" => Array.ConvertAll(items, KnownFault),
            Parameters => Array.ConvertAll(items, text => KnownParameter(text.Split('=')[0], text.Split('=')[1])),
            _ => items,
        };

    /// <summary>The items of a mapping such as <c>{max-ticket: 3}</c>.</summary>
    public string[] ParametersIn(YamlValue mapping) =>
        [.. EntriesIn(mapping).Select(entry => entry.Value.As(text => KnownParameter(entry.Key, text)))];

    /// <summary>The entries of a mapping whose keys are parameters.</summary>
    public Dictionary<string, YamlValue> EntriesIn(YamlValue mapping) =>
        AllParameters.Any()
            ? mapping.Entries([.. AllParameters.Select(parameter => parameter.Name)])
            : throw mapping.Error("these protocols have no parameters");

    private string KnownFault(string text)
    {
        Injection.Parse(text).RequireKnown(usual.Values.SelectMany(each => each.Faults));
        return text;
    }

    private string KnownProperty(string name)
    {
        var known = usual.Values.SelectMany(each => each.Askable).Distinct().ToList();
        return known.Contains(name, StringComparer.OrdinalIgnoreCase)
            ? name.ToLowerInvariant()
            : throw BadInputException.Unknown("property", name, known);
    }

    private string KnownParameter(string name, string value)
    {
        var parameter = AllParameters.FirstOrDefault(each => each.Name == name)
            ?? throw BadInputException.Unknown("parameter", name, AllParameters.Select(each => each.Name));
        return $"{new ParameterChoice(name, (int)Numbers.Parse(value, name, parameter.Least, parameter.Most))}";
    }
}

namespace Doorway.Model;

internal enum ParameterRole
{
    Plain,

    /// <summary>How much work there is. Only a search needs a default.</summary>
    Workload,

    /// <summary>Applies to a search and to nothing else.</summary>
    SearchBound,
}

internal sealed record ParameterInfo(string Name, ParameterRole Role, int Default, int Least, int Most, string Meaning)
{
    /// <summary>Its value in a scenario, or null if it sets no bound there.</summary>
    /// <exception cref="BadInputException">The scenario gives it a value outside its range.</exception>
    public int? ValueUnder(Scenario scenario, bool isExhaustive)
    {
        var isGiven = scenario.Parameters.TryGetValue(Name, out var value);
        if (isGiven && (value < Least || value > Most))
            throw Numbers.OutOfRange(Name, value, Least, Most, nearestAs: $"{Name}=");
        if (Role == ParameterRole.SearchBound && !isExhaustive)
            return null;
        return isGiven ? value
            : Role == ParameterRole.Plain || isExhaustive ? Default
            : null;
    }
}

using System.Text.Json.Serialization;

namespace Doorway.Model;

/// <summary>What a protocol declares at its default size, as <c>list --json</c> shows it.</summary>
internal sealed record ProtocolSummary(
    string Name,
    string Kind,
    string Summary,
    string? Source,
    string? Flaw,
    ProcessRange Processes,
    string[] Claims,
    string[] Properties,
    ParameterSummary[] Parameters,
    RegisterSummary[] Registers,
    string? Family,
    List<string> FenceSites
)
{
    /// <summary>Of real code, the names of its servers.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string[]? Services { get; init; }

    /// <summary>And those of its own faults.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string[]? Faults { get; init; }

    public static ProtocolSummary Of(IProtocolDefinition protocol)
    {
        var about = protocol.About;
        var declaration = new Declaration(protocol, new());
        return new(
            about.Name,
            declaration.IsLock ? "lock" : "object",
            about.Summary,
            about.Source,
            about.Flaw,
            ProcessRange.Of(about),
            [.. declaration.Claims],
            [.. declaration.Askable],
            [.. declaration.Parameters.Select(ParameterSummary.Of)],
            [.. declaration.AlgorithmFamilies.Select(each => new RegisterSummary(each.Name, each.Kind.Name(), each.Domain.Name))],
            about.Family,
            [.. declaration.FenceSites]
        );
    }
}

internal sealed record ProcessRange(int Least, int Most, int Default)
{
    public static ProcessRange Of(ProtocolAttribute about) =>
        about.MaxProcesses == 0 ? new(about.Processes, about.Processes, about.Processes) : new(2, about.MaxProcesses, about.Processes);
}

internal sealed record ParameterSummary(string Name, int Default, bool DefaultOnlyInCheck, int Least, int Most, string Meaning)
{
    public static ParameterSummary Of(ParameterInfo parameter) =>
        new(parameter.Name, parameter.Default, parameter.Role != ParameterRole.Plain, parameter.Least, parameter.Most, parameter.Meaning);
}

internal sealed record RegisterSummary(string Name, string Kind, string Domain);

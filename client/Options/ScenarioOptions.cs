using Doorway.Silo;

namespace Doorway.Client;

/// <summary>The arguments that all three engines take.</summary>
internal sealed class ScenarioOptions(Verb verb)
{
    private readonly Argument<string> protocol = verb.Operand(
        "PROTOCOL",
        "A name from doorway list, or the path of a .cs file or an assembly."
    );
    private readonly Option<string?> processes = verb.Text("--processes", "N", "The number of processes.", "-n");
    private readonly Option<string[]> parameters = verb.Repeated("--param", "KEY=VALUE", "Set one of the protocol's parameters.");
    private readonly Option<string[]> registers = verb.Repeated(
        "--registers",
        "[NAME=]KIND",
        "Make all registers, or one family, atomic, regular or safe."
    );
    private readonly Option<string[]> properties = verb.Repeated("--property", "NAME", "Judge this in place of the protocol's claims.");
    private readonly Option<string?> fault = verb.Text(
        "--fault",
        "NAME",
        "Let a lock's processes misbehave: shutdown, abort, fail or transient."
    );

    public Option<string?> Trace { get; } = verb.Text("--trace", "FILE", "Write the trace to this file.");

    public Option<bool> Json { get; } = verb.Json();

    public Instance Read(ParseResult args, bool exhaustive = false)
    {
        var kinds = (args.GetValue(registers) ?? []).Select(text => text.Split('=', 2)).ToList();
        var scenario = new Scenario
        {
            Processes = (int?)args.Number(processes, int.MinValue, int.MaxValue),
            Parameters = LastWins((args.GetValue(parameters) ?? []).Select(Parameter)),
            Registers = kinds.Where(parts => parts.Length == 1).Select(parts => (RegisterKind?)Kind(parts[0])).ToList().LastOrDefault(),
            Families = LastWins(kinds.Where(parts => parts.Length == 2).Select(parts => (parts[0].Trim(), Kind(parts[1])))),
            Properties = args.GetValue(properties) ?? [],
            Fault = args.Choice<Fault>(fault) ?? Fault.None,
        };
        var name = args.GetRequiredValue(protocol);
        if (name.StartsWith('-'))
            throw BadInputException.Unknown("option", name, verb.Options.Select(option => option.Name));
        return new(ProtocolLoader.Load(name, OutputFile.FolderOf(args.GetValue(Trace))), scenario, exhaustive);
    }

    public OutputFile? OpenTrace(ParseResult args, Instance instance) =>
        OutputFile.Open(args.GetValue(Trace), "the trace", instance.Protocol.Origin?.FullPath);

    private static RegisterKind Kind(string text) => Names.Parse<RegisterKind>(text, "kind of register");

    private static (string, int) Parameter(string text) =>
        text.Split('=', 2) is [var key, var value]
            ? (key.Trim(), (int)Numbers.Parse(value, $"the parameter {key}", int.MinValue, int.MaxValue))
            : throw new BadInputException($"--param takes KEY=VALUE, such as {text}=3, not '{text}'");

    private static Dictionary<string, T> LastWins<T>(IEnumerable<(string Key, T Value)> pairs) =>
        pairs.GroupBy(pair => pair.Key).ToDictionary(group => group.Key, group => group.Last().Value);
}

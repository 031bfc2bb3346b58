using Doorway.Languages;

namespace Doorway.Client;

/// <summary>The arguments that all three engines take.</summary>
internal sealed class ScenarioOptions(Verb verb, MemoryModel usualMemory = MemoryModel.Sc)
{
    private readonly Argument<string> protocol = verb.Operand(
        "PROTOCOL",
        "A name from doorway list, or the path of a .cs file, a .tla file or an assembly."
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

    private readonly Option<string?> fairness = verb.Text(
        "--fairness",
        "weak|strong",
        "Whether a process must pass a wait that it can pass again and again, or only one that stays open. [default: weak]"
    );

    private readonly Option<string?> memory = verb.Text(
        "--memory",
        "sc|tso|pso",
        $"Under tso, as on x86, writes wait in a store buffer; under pso they can also pass each other. [default: {usualMemory.Name()}]"
    );
    private readonly Option<string?> buffer = verb.Text(
        "--buffer",
        "K",
        $"How many writes a process can have buffered. [default: {WeakMemory.UsualCapacity}]"
    );
    private readonly Option<string[]> fences = verb.Repeated(
        "--fence",
        "SITE",
        "Put a fence after the writes of FILE:LINE, or of critical-section."
    );

    private readonly ModuleOptions module = new(verb);

    public Option<string?> Trace { get; } = verb.Text("--trace", "FILE", "Write the trace to this file.");

    public ReportOptions Output { get; } = new(verb);

    public Declaration Read(ParseResult args, bool exhaustive = false)
    {
        Dictionary<string, int> values = [];
        foreach (var (key, value) in (args.GetValue(parameters) ?? []).Select(Parameter))
            values[key] = value;
        var scenario = new Scenario
        {
            Processes = (int?)args.Number(processes, int.MinValue, int.MaxValue),
            Parameters = values,
            Properties = args.GetValue(properties) ?? [],
            Fault = args.Choice<Fault>(fault) ?? Fault.None,
            Fairness = args.Choice<Fairness>(fairness) ?? Fairness.Weak,
            Memory = args.Choice<MemoryModel>(memory) ?? usualMemory,
            Buffer = (int?)args.Number(buffer, 1, WeakMemory.MostCapacity),
            Fences = args.GetValue(fences) is { Length: > 0 } sites ? sites : null,
            Reading = module.Read(args),
        };
        foreach (var text in args.GetValue(registers) ?? [])
            scenario = KindChoice.Parse(text).ApplyTo(scenario);
        var name = args.GetRequiredValue(protocol);
        if (name.StartsWith('-'))
            throw BadInputException.Unknown("option", name, verb.Options.Select(option => option.Name));
        return new(ProtocolLoader.Load(name, OutputFile.FolderOf(args.GetValue(Trace))), scenario, exhaustive);
    }

    public string FileToWatch(ParseResult args) =>
        ProtocolLoader.Locate(args.GetRequiredValue(protocol)).Path is var path && ProtocolLoader.IsFile(path) && File.Exists(path)
            ? path
            : throw new BadInputException($"--watch needs a .cs file, a .tla file or an assembly, and there is no such file as '{path}'");

    public OutputFile? OpenTrace(ParseResult args, Declaration declaration) =>
        OutputFile.Open(args.GetValue(Trace), "the trace", declaration.Definition.Origin?.FullPath);

    private static (string, int) Parameter(string text) =>
        text.Split('=', 2) is [var key, var value]
            ? (key.Trim(), (int)Numbers.Parse(value, $"the parameter {key}", int.MinValue, int.MaxValue))
            : throw new BadInputException($"--param takes KEY=VALUE, such as {text}=3, not '{text}'");
}

using Doorway.Grains;
using Doorway.Languages;

namespace Doorway.Client;

/// <summary>The arguments of a command that judges a protocol: which protocol, the settings of its engine, and where the results go.</summary>
internal sealed class ScenarioOptions(Verb verb, IEnumerable<Setting<Job>> rows, Func<Setting, string?>? presetOf = null)
{
    private readonly Argument<string> protocol = verb.Operand(
        "PROTOCOL",
        "A name from doorway list, or the path of a .cs file, a .tla file or an assembly."
    );

    public SettingOptions<Job> Settings { get; } = new(verb, rows, presetOf);

    public Option<string?> Trace { get; } = verb.Text("--trace", "FILE", "Write the trace to this file, or the history of real code.");

    private Option<bool> Json { get; } = verb.JsonAndJUnit();

    public string Given(ParseResult args) => args.GetRequiredValue(protocol);

    public IProtocolDefinition Load(ParseResult args) =>
        Given(args).StartsWith('-')
            ? throw BadInputException.Unknown("option", Given(args).Split('=')[0], verb.Options.Select(option => option.Name))
            : ProtocolLoader.Load(Given(args), OutputFile.FolderOf(args.GetValue(Trace)));

    public Declaration Declare(ParseResult args, Job job, bool exhaustive = false) => new(Load(args), job.Scenario, exhaustive);

    public bool IsJson(ParseResult args) => args.GetValue(Json);

    public ReportText Output(ParseResult args, Job job, Terminal terminal) => new(terminal, args.GetValue(Json), job.Required);

    public string FileToWatch(ParseResult args) =>
        ProtocolLoader.Locate(args.GetRequiredValue(protocol)).Path is var path && ProtocolLoader.IsFile(path) && File.Exists(path)
            ? path
            : throw new BadInputException($"--watch needs a .cs file, a .tla file or an assembly, and there is no such file as '{path}'");

    public OutputFile? OpenTrace(ParseResult args, Declaration declaration) => OpenTrace(args, declaration.Definition);

    public OutputFile? OpenTrace(ParseResult args, IProtocolDefinition code) =>
        OutputFile.Open(args.GetValue(Trace), "the trace", code.Origin?.FullPath);
}

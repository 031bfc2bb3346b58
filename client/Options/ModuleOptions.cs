using Doorway.Languages.Tla;

namespace Doorway.Client;

/// <summary>The arguments that say how a TLA+ module is to be taken.</summary>
internal sealed class ModuleOptions(Verb verb)
{
    private readonly Option<string?> config = verb.Text(
        "--config",
        "FILE",
        "For a .tla file: TLC's configuration. [default: the .cfg of its name]"
    );
    private readonly Option<string[]> critical = verb.Repeated(
        "--critical",
        "LABEL",
        "Make a .tla file a lock, whose critical section is this label."
    );
    private readonly Option<string[]> noncritical = verb.Repeated(
        "--noncritical",
        "LABEL",
        "Where its processes may stay for ever. [default: their first label]"
    );
    private readonly Option<string[]> doorway = verb.Repeated(
        "--doorway",
        "LABEL",
        "The last label of its doorway. [default: that of the first write]"
    );
    private readonly Option<bool> split = verb.Flag("--split", "Cut the steps of a .tla file into single accesses, in the order written.");
    private readonly Option<string[]> domains = verb.Repeated(
        "--domain",
        "NAME=SET",
        "What a safe variable of a .tla file, or a part of one, flickers over. [default: from the type invariant]"
    );

    /// <summary>Null if none is given.</summary>
    public ModuleReading? Read(ParseResult args)
    {
        string? All(Option<string[]> option, char between = ',') =>
            args.GetValue(option) is [_, ..] given ? string.Join(between, given) : null;
        var path = args.GetValue(config);
        var reading = new ModuleReading
        {
            ConfigName = Path.GetFileName(path),
            Config = path is null ? null : ModuleFiles.ReadText(path, "the configuration"),
            Critical = All(critical),
            Noncritical = All(noncritical),
            Doorway = All(doorway),
            Split = args.GetValue(split),
            Domains = All(domains, '\n'),
        };
        return reading == new ModuleReading() ? null : reading;
    }
}

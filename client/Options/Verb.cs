namespace Doorway.Client;

/// <summary>
/// One command of the tool. Options are read as text and parsed here, so that every error can name the nearest valid value.
/// </summary>
internal abstract class Verb(string name, string description, string example) : Command(name, description)
{
    /// <summary>For descriptions that take time to work out, which every start of the tool would otherwise spend.</summary>
    public event Action? BeforeHelp;

    public string Example => example;

    /// <summary>Null unless the command judges something.</summary>
    public Option<string?>? JUnit { get; private set; }

    /// <summary>Gives a shell values to complete an operand with.</summary>
    public static void Suggest(Argument operand, Func<IEnumerable<string>> values) =>
        operand.CompletionSources.Add(_ => values().Select(value => new System.CommandLine.Completions.CompletionItem(value)));

    public void PrepareHelp() => BeforeHelp?.Invoke();

    public abstract Task<int> Run(ParseResult args, Terminal terminal, CancellationToken interrupt);

    public Option<string?> Text(string name, string placeholder, string description) =>
        Added(new Option<string?>(name) { HelpName = placeholder, Description = description });

    public Option<string[]> Repeated(string name, string placeholder, string description) =>
        Added(
            new Option<string[]>(name)
            {
                HelpName = placeholder,
                Description = $"{description} Repeatable.",
                Arity = ArgumentArity.OneOrMore,
            }
        );

    public Option<bool> Flag(string name, string description) =>
        Added(new Option<bool>(name) { Description = description, Arity = ArgumentArity.Zero });

    public Argument<string> Operand(string name, string description)
    {
        var argument = new Argument<string>(name) { Description = description, HelpName = name };
        if (name == "PROTOCOL")
            Suggest(argument, () => Protocols.BuiltIn.All.Select(protocol => protocol.Name));
        Add(argument);
        return argument;
    }

    public Option<bool> Json() => Flag("--json", "Print one JSON object, and nothing else, on standard output.");

    /// <summary>The options of a command that gives verdicts. Returns that for JSON.</summary>
    public Option<bool> JsonAndJUnit()
    {
        JUnit = Text("--junit", "FILE", "Also write the results to this file, as JUnit XML for a CI server.");
        return Json();
    }

    private T Added<T>(T option)
        where T : Option
    {
        Add(option);
        return option;
    }
}

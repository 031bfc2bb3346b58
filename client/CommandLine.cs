using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.Runtime.CompilerServices;

namespace Doorway.Client;

/// <summary>The <c>doorway</c> command: arguments in, an exit status out.</summary>
internal static class CommandLine
{
    public static RootCommand Root() =>
        new("A laboratory for synchronization protocols. Exit status: 0 holds, 1 violated, 2 bad input, 3 inconclusive.")
        {
            new ListCommand(),
            new RunCommand(),
            new SimulateCommand(),
            new CheckCommand(),
            new FencesCommand(),
            new ReplayCommand(),
            new JudgeCommand(),
            new ExperimentCommand(),
            new SiloCommand(),
            new DashboardCommand(),
            new NewCommand(),
            new CompletionCommand(),
            new SuggestCommand(),
            new IsolatedSiloCommand(),
        };

    public static async Task<int> Run(string[] args, Terminal terminal, CancellationToken interrupt)
    {
        var root = Root();
        var help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExample(terminal);
        try
        {
            var parsed = root.Parse(args is [] ? ["--help"] : args, new() { ResponseFileTokenReplacer = null });
            if (parsed.Errors.Count > 0)
                throw Refusal(parsed);
            return parsed is { Action: null, CommandResult.Command: Verb verb }
                ? await (
                    verb.JUnit is { } junit && parsed.GetValue(junit) is { } path
                        ? RunForCi(verb, path, parsed, terminal, interrupt)
                        : verb.Run(parsed, terminal, interrupt)
                )
                : parsed.Invoke(new() { Output = terminal.Out, Error = terminal.Error });
        }
        catch (Exception thrown) when (IsRefusal(thrown))
        {
            terminal.Warn(MessageOf(thrown));
            return ExitStatus.BadInput;
        }
    }

    private static async Task<int> RunForCi(Verb verb, string path, ParseResult parsed, Terminal terminal, CancellationToken interrupt)
    {
        if (JUnitFile.WouldDestroy(path))
            throw new BadInputException($"writing the JUnit results to '{path}' would overwrite something else; name another file");

        // A CI server's folder for results is often made by the first command that writes there.
        if (path != "")
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path)) ?? ".");

        // Any other word of the command may name a file, as an input or for another result.
        var words = parsed.Tokens.Skip(1).Select(token => token.Value).ToList();
        words.Remove(path);
        using var file = OutputFile.Open(path, "the JUnit results", [.. words.Select(word => Languages.ProtocolLoader.Locate(word).Path)])!;
        if (file.CanBeRewritten)
            file.Write(JUnitFile.OfRefusal(verb.Name, "the command ended before it had a result"));
        try
        {
            return await verb.Run(parsed, terminal with { JUnit = file.Write }, interrupt);
        }
        catch (Exception thrown) when (IsRefusal(thrown))
        {
            file.Write(JUnitFile.OfRefusal(verb.Name, MessageOf(thrown)));
            throw;
        }
    }

    private static bool IsRefusal(Exception thrown) => thrown is BadInputException or IOException or UnauthorizedAccessException;

    // Apart from Run, which would otherwise load the silo's assembly for every command.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static string MessageOf(Exception thrown) => Silo.RedisAddress.WithoutSecrets(thrown.Message);

    // The green results of an earlier command must not pass for those of this one.
    private static BadInputException Refusal(ParseResult parsed)
    {
        var refusal = Explain(parsed);
        var path =
            parsed.CommandResult.Command is Verb { JUnit: { } junit } && parsed.GetResult(junit)?.Tokens is [var only] ? only.Value : null;
        if (File.Exists(path) && !JUnitFile.WouldDestroy(path))
            File.WriteAllText(path, JUnitFile.OfRefusal(parsed.CommandResult.Command.Name, refusal.Message));
        return refusal;
    }

    private static BadInputException Explain(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var options = command.Options.SelectMany(option => option.Aliases.Append(option.Name));

        // A mistyped option is taken for an argument, which pushes the real argument out.
        var arguments = parsed
            .CommandResult.Children.OfType<System.CommandLine.Parsing.ArgumentResult>()
            .SelectMany(argument => argument.Tokens)
            .Select(token => token.Value);
        if (command is Verb && arguments.Concat(parsed.UnmatchedTokens).FirstOrDefault(token => token is ['-', _, ..]) is { } mistyped)
            return BadInputException.Unknown("option", mistyped.Split('=')[0], options);
        if (command is not Verb && parsed.UnmatchedTokens is [var word, ..])
            return BadInputException.Unknown("command", word, command.Subcommands.Where(verb => !verb.Hidden).Select(verb => verb.Name));
        var help = command is Verb ? $"doorway {command.Name} --help" : "doorway --help";
        return new($"{parsed.Errors[0].Message.ReplaceLineEndings(" ").TrimEnd('.')}; see {help}");
    }

    private sealed class HelpWithExample(Terminal terminal) : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parsed)
        {
            (parsed.CommandResult.Command as Verb)?.PrepareHelp();
            var status = new HelpAction { MaxWidth = terminal.Width }.Invoke(parsed);
            terminal.Out.WriteLine("Example:");
            terminal.Command($"doorway {(parsed.CommandResult.Command as Verb)?.Example ?? "run bakery"}");
            return status;
        }
    }
}

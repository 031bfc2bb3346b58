using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.Runtime.CompilerServices;

namespace Doorway.Client;

/// <summary>The <c>doorway</c> command: arguments in, an exit status out.</summary>
internal static class CommandLine
{
    public static async Task<int> Run(string[] args, Terminal terminal, CancellationToken interrupt)
    {
        var root = new RootCommand(
            "A laboratory for synchronization protocols. Exit status: 0 holds, 1 violated, 2 bad input, 3 inconclusive."
        )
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
            new IsolatedSiloCommand(),
        };
        var help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExample(terminal);
        try
        {
            var parsed = root.Parse(args is [] ? ["--help"] : args, new() { ResponseFileTokenReplacer = null });
            if (parsed.Errors.Count > 0)
                throw Explain(parsed);
            return parsed is { Action: null, CommandResult.Command: Verb verb }
                ? await verb.Run(parsed, terminal, interrupt)
                : parsed.Invoke(new() { Output = terminal.Out, Error = terminal.Error });
        }
        catch (Exception thrown) when (thrown is BadInputException or IOException)
        {
            Refuse(terminal, thrown);
            return ExitStatus.BadInput;
        }
    }

    // Apart from Run, which would otherwise load the silo's assembly for every command.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Refuse(Terminal terminal, Exception thrown) => terminal.Warn(Silo.RedisAddress.WithoutSecrets(thrown.Message));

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

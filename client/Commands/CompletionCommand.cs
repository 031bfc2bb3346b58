namespace Doorway.Client;

/// <summary>Prints the script by which a shell asks <see cref="SuggestCommand"/>, so that nothing in the script can go out of date.</summary>
internal sealed class CompletionCommand : Verb
{
    private static readonly string[] Shells = ["bash", "zsh", "powershell"];

    private readonly Argument<string> shell;

    public CompletionCommand()
        : base(
            "completion",
            "Print a script that lets a shell complete commands, options and the names of protocols.",
            "completion bash > ~/.local/share/bash-completion/completions/doorway"
        )
    {
        shell = Operand("SHELL", "bash, zsh or powershell.");
        Suggest(shell, () => Shells);
    }

    public override Task<int> Run(ParseResult args, Terminal terminal, CancellationToken interrupt)
    {
        var given = args.GetRequiredValue(shell);
        var name = given.ToLowerInvariant() is var lower && lower == "pwsh" ? "powershell" : lower;
        if (!Shells.Contains(name))
            throw BadInputException.Unknown("shell", given, Shells);
        terminal.Out.Write(TextFile.Embedded(typeof(CompletionCommand).Assembly, $"completion.{name}")!.ReplaceLineEndings("\n"));
        return Task.FromResult(0);
    }
}

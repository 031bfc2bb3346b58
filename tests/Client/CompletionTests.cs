namespace Doorway.Client.Tests;

[Collection(Lanes.Others)]
public sealed class CompletionTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Quick]
    [Theory]
    [InlineData("doorway ch", "check")]
    [InlineData("./doorway run bakery-no-f", "bakery-no-flag :files")]
    [InlineData("doorway check --registers safe --json hym", "hyman :files")]
    [InlineData("doorway check peterson --regi", "--registers")]
    [InlineData("doorway check peterson --memory ", "pso sc tso")]
    [InlineData("doorway check peterson --property lockout", "lockout-freedom")]
    [InlineData("doorway run bakery --inject pause", "pause-process pause-silo")]
    [InlineData("doorway run bakery --trace \"my fi", ":files")]
    [InlineData("doorway run bakery --adversary=g", "--adversary=guided")]
    [InlineData("doorway run bakery -n ", "")]
    [InlineData("doorway judge a.jsonl ", ":files")]
    [InlineData("doorway completion z", "zsh")]
    [InlineData("doorway isol", "")]
    [InlineData("doorway nonsense ", "")]
    public void A_line_goes_on_as_its_command_allows(string line, string suggested) =>
        Assert.Equal(suggested, string.Join(' ', SuggestCommand.For(CommandLine.Root(), line)));

    [Fact]
    public async Task Bash_completes_protocols_and_files()
    {
        (await Cli.Run("completion fish")).AssertRefused("bash", "zsh", "powershell");
        const string Script = """
            source <(doorway completion bash)
            COMP_LINE='doorway run hym' COMP_POINT=15 COMP_WORDS=(doorway run hym) COMP_CWORD=2
            _doorway; echo "${COMPREPLY[@]}"
            """;
        Assert.Equal("hyman hymn.cs", (await Run("bash", "test.sh", Script)).Trim());
    }

    // Completion works only in an interactive shell, so this one types into a second.
    [Soak]
    [Fact]
    public async Task So_does_zsh()
    {
        const string Script = """
            zmodload zsh/zpty
            zpty inner zsh -f -i
            zpty -w inner 'autoload -U compinit; compinit -u -D; source <(doorway completion zsh)'
            zpty -w inner $'doorway list hyma\t --help >/dev/null; echo "[$history[$HISTCMD]]"'
            zpty -w inner $'doorway list hymn\t --help >/dev/null; echo "[$history[$HISTCMD]]"; exit'
            zpty -r inner
            """;
        var shown = await Run("zsh", "test.zsh", Script);
        Assert.Contains("[doorway list hyman ", shown);
        Assert.Contains("[doorway list hymn.cs ", shown);
    }

    [Soak]
    [Fact]
    public async Task So_does_PowerShell()
    {
        const string Script = """
            doorway completion powershell | Out-String | Invoke-Expression
            foreach ($line in 'doorway run hym', 'doorway check peterson --memory ') {
                (TabExpansion2 $line $line.Length).CompletionMatches.CompletionText -join ' '
            }
            """;
        Assert.Equal("hyman ./hymn.cs\npso sc tso", (await Run("pwsh", "test.ps1", Script)).Trim());
    }

    public void Dispose() => scratch.Dispose();

    private async Task<string> Run(string shell, string file, string script)
    {
        Needs.Linux();
        File.WriteAllText(scratch[file], script);
        File.WriteAllText(scratch["hymn.cs"], "");
        var path = $"{Path.GetDirectoryName(Tool.Path)}:{Environment.GetEnvironmentVariable("PATH")}";
        using var tool = new Tool(Needs.Program(shell), file, scratch.Path, [("PATH", path)]);
        return (await tool.Finish()).Out;
    }
}

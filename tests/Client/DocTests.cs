using System.Text.RegularExpressions;

namespace Doorway.Client.Tests;

/// <summary>The docs show only what the tool does.</summary>
[Collection(Lanes.Others)]
public partial class DocTests
{
    /// <summary>
    /// Follows a page from top to bottom. A block of C# or JSON Lines that begins with "// name.cs" or the like is saved as that file. A console block's doorway
    /// commands are run, and each must end with the verdict that the page shows.
    /// </summary>
    [Long]
    [Theory]
    [InlineData("README.md")]
    [InlineData("docs/writing-a-protocol.md")]
    [InlineData("docs/protocols.md")]
    [InlineData("docs/checking.md")]
    [InlineData("docs/synchronization.md")]
    [InlineData("docs/memory.md")]
    [InlineData("docs/messages.md")]
    [InlineData("docs/pluscal.md")]
    [InlineData("docs/real-systems.md")]
    public async Task The_commands_on_a_page_give_the_verdicts_shown(string page)
    {
        using var scratch = new Scratch();
        var commands = 0;
        foreach (
            var block in Blocks()
                .Matches(File.ReadAllText(Repository.Path(page)))
                .Select(match => (Language: match.Groups[1].Value, Text: match.Groups[2].Value))
        )
        {
            if (block.Language is "csharp" or "jsonl" && FileName().Match(block.Text) is { Success: true } file)
                File.WriteAllText(scratch[file.Groups[1].Value], block.Text);
            foreach (Match command in block.Language == "console" ? Commands().Matches(block.Text) : Enumerable.Empty<Match>())
            {
                var (outcome, shown) = (await Cli.Run(WithFullPaths(command.Groups[1].Value, scratch)), command.Groups[2].Value);
                Assert.True(outcome.Status == (Violated().IsMatch(shown) ? 1 : 0), $"doorway {command.Groups[1].Value}\n{outcome}");
                commands++;
            }
        }

        Assert.NotEqual(0, commands);
    }

    [Soak]
    [Fact]
    public async Task The_table_of_verdicts_is_not_stale()
    {
        var table = (await Cli.Run("list --verdicts")).Out;
        Assert.Contains("| `bakery` | exclusion |", table);
        Assert.True(
            File.ReadAllText(Repository.Path("docs/protocols.md")).Contains($"\n\n{table}\n", StringComparison.Ordinal),
            "paste the output of 'doorway list --verdicts' into docs/protocols.md"
        );
    }

    // The tool runs in this process, whose working folder all tests share.
    private static string WithFullPaths(string command, Scratch scratch) =>
        OwnFile().Replace(command, file => scratch[file.Value]).Replace(" examples/", $" {Repository.Path("examples")}/");

    [GeneratedRegex(@"(?<=^new )\S+|(?<= )[\w-]+\.(cs|jsonl|html)(?= |$)")]
    private static partial Regex OwnFile();

    [GeneratedRegex(@"^```(\w+)\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Blocks();

    [GeneratedRegex(@"\A// (\S+\.(?:cs|jsonl))\n")]
    private static partial Regex FileName();

    [GeneratedRegex(@"^\$ doorway (.*)\n((?:(?!\$ ).*\n)*)", RegexOptions.Multiline)]
    private static partial Regex Commands();

    [GeneratedRegex("^violated", RegexOptions.Multiline)]
    private static partial Regex Violated();
}

using System.Text.RegularExpressions;

namespace Doorway.Client.Tests;

[Collection(Lanes.Others)]
public class TerminalTests
{
    [Fact]
    public async Task An_experiment_over_one_familys_kind_fits_a_narrow_terminal()
    {
        using var scratch = new Scratch();
        File.WriteAllText(
            scratch["e.yaml"],
            "engine: check\nprotocols: [peterson, one-bit]\nmatrix: {registers: [atomic, turn = Safe]}\nexpect: holds\n"
        );
        var outcome = await Cli.Run($"experiment {scratch["e.yaml"]} --out {scratch["out"]}", width: 40);
        Assert.Contains("peterson, 2, turn=safe, violated", outcome.Out);
        Assert.Contains("one-bit, 3, turn=safe, skipped", outcome.Out);
        Assert.All(outcome.Out.Split('\n'), line => Assert.True(line.Length <= 40, line));
    }

    [Fact]
    public async Task Every_command_has_help_with_an_example_that_uses_its_own_options()
    {
        var commands = Regex.Matches(
            (await Cli.Run("--help")).Out.Split("Commands:")[1].Split("Example:")[0],
            @"^  ([a-z]+)",
            RegexOptions.Multiline
        );
        Assert.Equal(12, commands.Count);
        foreach (var command in commands.Select(match => match.Groups[1].Value))
        {
            var help = (await Cli.Run($"{command} --help")).Out.Split("Example:");
            Assert.StartsWith($"doorway {command}", help[1].Trim());
            Assert.All(help[1].Split().Where(word => word.StartsWith('-')), option => Assert.Contains(option, help[0]));
        }
    }

    [Fact]
    public async Task An_error_shows_the_control_characters_that_it_quotes() =>
        (await Cli.Run("check \"bak\e[2J\nery\"")).AssertRefused(@"'bak\x1b[2J\x0aery'");

    [Theory]
    [InlineData("list")]
    [InlineData("--help")]
    [InlineData("run --help")]
    [InlineData("experiment --help")]
    [InlineData("check peterson --registers safe")]
    [InlineData("check one-bit -n 3 --property lockout-freedom")]
    [InlineData("check test-and-set --bounds")]
    [InlineData("simulate mailbox-naive --seed 1")]
    [InlineData("run bakery -n 12 --duration 300ms")]
    public async Task Output_fits_a_narrow_terminal(string arguments)
    {
        var outcome = await Cli.Run(arguments, width: 50);
        Assert.InRange(outcome.Status, 0, 1);
        Assert.All(outcome.Out.Split('\n'), line => Assert.True(line.Length <= 50, line));
    }

    [Fact]
    public async Task Colour_is_for_terminals_only_and_NO_COLOR_turns_it_off()
    {
        const string Green = "\e[32m";
        Needs.Linux();
        async Task<string> OnTerminal(string noColor)
        {
            using var terminal = new Tool(
                Needs.Program("script"),
                $"-qec \"'{Tool.Path}' check peterson\" /dev/null",
                null,
                [("TERM", "xterm"), ("NO_COLOR", noColor)]
            );
            return (await terminal.Finish()).Out;
        }

        Assert.Contains(Green, await OnTerminal(""));
        var plain = await OnTerminal("1");
        Assert.Contains("holds", plain);
        Assert.DoesNotMatch(@"\e\[\d+m", plain);
        Assert.DoesNotContain('\e', (await Tool.Run("check peterson")).Out);
    }
}

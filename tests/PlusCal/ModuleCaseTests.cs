using System.Text.RegularExpressions;

namespace Doorway.PlusCal.Tests;

/// <summary>The table of modules on which a wrong answer is easy to give.</summary>
public class ModuleCaseTests
{
    public static IEnumerable<TheoryDataRow<string, string, string, string>> Rows =>
        File.ReadLines(Path.Combine(Modules.Cases, "cases.tsv"))
            .Skip(1)
            .Select(line => $"{line}\t\t".Split('\t'))
            .Select(row => new TheoryDataRow<string, string, string, string>(row[0], row[1], row[2], row[3]));

    [Theory]
    [MemberData(nameof(Rows))]
    public async Task Each_gets_the_right_one(string command, string exits, string says, string neverSays)
    {
        var outcome = await Cli.Run(Regex.Replace(command, @"\w+\.(tla|cfg)", file => $"{Modules.Cases}/{file}"), width: 1000);
        Assert.True(exits.Split(' ').Contains($"{outcome.Status}"), outcome.ToString());
        Assert.Contains(says, outcome.Out + outcome.Error);
        Assert.True(neverSays == "" || !outcome.ToString().Contains(neverSays, StringComparison.Ordinal), outcome.ToString());
    }
}

namespace Doorway.Client.Tests;

/// <summary>Small protocols on which a wrong answer is easy to give.</summary>
[Collection(Lanes.Clusters)]
public class FaultCaseTests
{
    private static readonly string Folder = Repository.Path("tests/Client/Data/faults");

    public static IEnumerable<TheoryDataRow<string, string, string, string, string>> Rows =>
        from folder in new[] { "faults", "verdicts" }
        from line in File.ReadLines($"{Folder}/../{folder}/cases.tsv").Skip(1)
        let row = $"{line}\t\t".Split('\t')
        select new TheoryDataRow<string, string, string, string, string>(folder, row[0], row[1], row[2], row[3]);

    [Theory]
    [MemberData(nameof(Rows))]
    public async Task Each_gets_the_right_one(string folder, string command, string exits, string says, string neverSays)
    {
        var words = command
            .Split(' ')
            .Select(word => word.Contains(".cs", StringComparison.Ordinal) ? Path.GetFullPath($"{Folder}/../{folder}/{word}") : word);
        var outcome = await Cli.Run(string.Join(' ', words), width: 1000);
        Assert.True(exits.Split(' ').Contains($"{outcome.Status}"), outcome.ToString());
        Assert.Contains(says, outcome.Out + outcome.Error);
        Assert.True(neverSays == "" || !outcome.ToString().Contains(neverSays, StringComparison.Ordinal), outcome.ToString());
    }

    [Theory]
    [InlineData("assertion-1", 1, "[ASSERTION FAILS]")]
    [InlineData("coins-1", 1, "cannot escape")]
    [InlineData("error-1", 2, "[ERROR]")]
    public async Task Their_stored_traces_still_replay(string name, int status, string says)
    {
        var outcome = await Cli.Run($"replay {Folder}/../traces/{name}.jsonl", width: 1000);
        Assert.True(outcome.Status == status && outcome.Out.Contains(says, StringComparison.Ordinal), outcome.ToString());
    }
}

namespace Doorway.Client.Tests;

/// <summary>The results of an independent checker for store buffers.</summary>
[Collection(Lanes.Clusters)]
public sealed class MemoryTests : IDisposable
{
    private const string Safety = "--property exclusion --property handoff --json";
    private static readonly string Folder = Repository.Path("tests/Client/Data/memory");

    private readonly Scratch scratch = new();

    public static IEnumerable<TheoryDataRow<string>> FenceRows =>
        Rows("fences.tsv").Select(row => new TheoryDataRow<string>(string.Join('|', row)));

    [Theory]
    [MemberData(nameof(FenceRows))]
    public async Task Each_lock_has_the_verdicts_and_the_fences_of_its_row(string line)
    {
        var row = line.Split('|');
        var arguments = $"{Folder}/{row[0]} -n {row[1]} --memory {row[2]} {Safety}";
        var (bare, fenced) = (await Cli.Run($"check {arguments}"), await Cli.Run($"fences {arguments}"));
        Assert.Equal((row[3], row[4]), (bare.Verdict(Property.Exclusion), bare.Verdict(Property.Handoff)));
        var sets = fenced.Json["fences"]!
            .AsArray()
            .Select(set => string.Join('+', set!.AsArray().Select(site => (string?)site).DefaultIfEmpty("-")));
        Assert.Equal((0, row[6]), (fenced.Status, string.Join(' ', sets).Replace($"{row[0]}:", "")));
        Assert.Equal(row[7] == "yes", fenced.Json["filledBuffer"] is not null);
    }

    [Theory]
    [InlineData("sc", 3, Traits = [Tier.Name, Tier.Soak])]
    [InlineData("tso", 4, Traits = [Tier.Name, Tier.Long])]
    [InlineData("pso", 5, Traits = [Tier.Name, Tier.Soak])]
    public async Task Check_and_simulate_reach_just_the_outcomes_that_a_litmus_test_allows(string memory, int column)
    {
        var rows = Rows("litmus.tsv").ToList();
        var tests = string.Join(", ", rows.Select(row => $"(\"{row[1]}\", \"{row[2]}\")"));
        File.WriteAllText(scratch["litmus.cs"], File.ReadAllText($"{Folder}/litmus.cs").Replace("/* litmus.tsv */", tests));
        foreach (var (k, row) in rows.Index())
        {
            var arguments = $"{scratch["litmus.cs"]} --param test={k} --memory {memory} --json";
            var isAllowed = row[column] == "allowed";
            Assert.Equal((row[0], isAllowed ? "holds" : "violated"), (row[0], (await Cli.Run($"check {arguments}")).Verdict("outcome")));
            var sampled = await Cli.Run($"simulate {arguments} --seed 1 --schedules 2000");
            Assert.Equal((row[0], isAllowed ? "holds" : "inconclusive"), (row[0], sampled.Verdict("outcome")));
        }
    }

    [Soak]
    [Fact]
    public async Task Fences_shows_the_source_and_writes_the_trace_of_the_site_that_is_asked_for()
    {
        var outcome = await Cli.Run($"fences {Folder}/mcs.cs --memory pso --trace {scratch["t.jsonl"]} --without critical-section");
        Assert.True(outcome.Status == 0, outcome.ToString());
        Assert.Matches(@"mcs.cs:18 +await locked\[i\].Write\(true\);", outcome.Out);
        Assert.Equal("violated", (await Cli.Run($"replay {scratch["t.jsonl"]} --json")).Verdict(Property.Handoff));
    }

    [Fact]
    public async Task A_lock_that_no_fence_mends_has_no_set_and_the_status_1()
    {
        var outcome = await Cli.Run("fences hyman --json");
        Assert.Equal((1, "[]", "tso"), (outcome.Status, outcome.Json["fences"]!.ToJsonString(), (string?)outcome.Json["memory"]));
    }

    public void Dispose() => scratch.Dispose();

    private static IEnumerable<string[]> Rows(string table) => File.ReadLines($"{Folder}/{table}").Skip(1).Select(line => line.Split('\t'));
}

namespace Doorway.Client.Tests;

[Collection(Lanes.Others)]
public sealed class JudgeCommandTests : IDisposable
{
    private static readonly string Calm = Repository.Path("tests/Client/Data/histories/redis-calm.jsonl");
    private static readonly string Paused = Repository.Path("examples/redis-pause.jsonl");

    private readonly Scratch scratch = new();

    [Quick]
    [Fact]
    public async Task A_Redis_lock_holds_when_calm_and_not_when_its_holder_is_paused()
    {
        var calm = await Cli.Run($"judge {Calm} --as lock --json");
        Assert.Equal(
            (0, "holds", "not-judged", 139),
            (calm.Status, calm.Verdict("exclusion"), calm.Verdict("fcfs"), (int)calm.Json["stats"]!["operations"]!)
        );
        Assert.Equal("sampled", (string?)calm.Json["properties"]!["linearizability"]!["basis"]);
        Assert.Equal(3, (await Cli.Run($"judge {Calm} --as lock --require exhaustive")).Status);

        var paused = await Cli.Run($"judge {Paused} --as lock", width: 300);
        Assert.Equal(1, paused.Status);
        Assert.Contains("27 of 148 entries came beside another holder", paused.Out);
        Assert.Matches(@"redis-pause.jsonl:31-33 +process 2: acquire\(\)  <- came in", paused.Out);
    }

    [Fact]
    public async Task A_dash_is_standard_input()
    {
        Needs.Linux();
        using var shell = new Tool("sh", $"-c \"gzip -c '{Paused}' | '{Tool.Path}' judge - --as lock --json\"", null, []);
        Assert.Equal("standard input", (string?)(await shell.Finish()).Json["violation"]!["calls"]![0]!["file"]);
    }

    [Fact]
    public async Task A_protocol_with_a_specification_serves_as_one_and_a_value_outside_its_domains_is_refused()
    {
        string History(int price) =>
            $$"""
                {"process": 1, "type": "invoke", "f": "bid", "value": {{price}}}
                {"process": 1, "type": "ok", "f": "bid", "value": true}
                {"process": 0, "type": "invoke", "f": "look"}
                {"process": 0, "type": "ok", "f": "look", "value": [2, 1]}
                """;
        Task<Finished> Judge(int price)
        {
            File.WriteAllText(scratch["h"], History(price));
            return Cli.Run($"judge {scratch["h"]} --spec {Repository.Path("examples/my-object.cs")}");
        }

        Assert.Equal((0, 1), ((await Judge(2)).Status, (await Judge(3)).Status));
        (await Judge(9)).AssertRefused("h:1:", "9 is not in");
    }

    [Quick]
    [Fact]
    public async Task The_files_of_a_Collector_are_judged_with_their_lines()
    {
        File.WriteAllLines(
            scratch["a.json"],
            [SpanExport.Of("shop", SpanExport.Held(1, 0, 10)), SpanExport.Of("shop", SpanExport.Held(2, 20, 40))]
        );
        File.WriteAllLines(scratch["b.json"], [SpanExport.Of("bank", SpanExport.Held(3, 30, 50))]);
        Assert.Equal(0, (await Cli.Run($"judge {scratch["a.json"]} {Listener.Names}")).Status);
        var both = await Cli.Run($"judge {scratch["a.json"]} {scratch["b.json"]} {Listener.Names} --json");
        Assert.Equal([2, 1], both.Json["violation"]!["calls"]!.AsArray().Select(call => (int)call!["line"]!));
        (await Cli.Run($"judge {scratch["a.json"]} --as lock")).AssertRefused("a.json:1:", "--held");
    }

    [Quick]
    [Theory]
    [InlineData("FILE", "--as", "--spec")]
    [InlineData("--as lock", "files", "--listen")]
    [InlineData("FILE --as lokc", "lokc", "lock")]
    [InlineData("FILE --as queue --reentrant", "--reentrant", "--as lock")]
    [InlineData("FILE --as lock --property starvation", "starvation", "fcfs")]
    [InlineData("FILE --as lock --key k", "--key", "--held")]
    [InlineData("FILE --as lock --window 1s", "--window", "--listen")]
    [InlineData("FILE --as lock --html FILE", "redis-calm.jsonl", "page")]
    [InlineData("FILE --held x", "redis-calm.jsonl:1:", "--as")]
    [InlineData("missing.jsonl --as lock", "missing.jsonl", "cannot read")]
    [InlineData("--listen 4317", "--held", "span")]
    [InlineData("--listen 0.0.0.0:4317 --held x", "beyond loopback", "--access-token")]
    public async Task Options_that_do_not_go_together_are_refused(string options, string cause, string remedy) =>
        (await Cli.Run($"judge {options.Replace("FILE", Calm)}")).AssertRefused(cause, remedy);

    public void Dispose() => scratch.Dispose();
}

using Doorway.Languages.Tla;

namespace Doorway.PlusCal.Tests;

/// <summary>How the steps of a specification are told.</summary>
[Quick]
public sealed class CounterexampleTests : IDisposable
{
    private readonly Modules modules = new();

    [Theory]
    [InlineData("check")]
    [InlineData("check --split")]
    [InlineData("run --seed 1 --duration 60s")]
    public async Task They_have_the_processes_own_names_and_what_a_with_chose(string engine)
    {
        // It takes two messages and a choice of the server to break this.
        var path = modules.Extend(
            "Post",
            "Few == Cardinality(net) < 2 \\/ granted = {}",
            "SPECIFICATION Spec CHECK_DEADLOCK FALSE INVARIANT Few"
        );
        var outcome = await Cli.Run($"{engine} {path} --trace {modules.Folder["t.jsonl"]}", width: 1000);
        Assert.Matches("process \"ann\" +process \"bob\" +process \"server\"", outcome.Out);
        Assert.Matches(@"choo?se m = \[type \|-> ""request""", outcome.Out);
        Assert.Matches(@"write net := \(?net \\", outcome.Out);
        Assert.Equal(1, (await Cli.Run($"replay {modules.Folder["t.jsonl"]} --html {modules.Folder["t.html"]}")).Status);
        var page = File.ReadAllText(modules.Folder["t.html"]);
        Assert.Contains("\"processNames\":[", page);
        Assert.Matches("choo?se m = ", page);
    }

    [Fact]
    public async Task A_lock_speaks_of_them_by_those_names() =>
        Assert.Matches(
            "^process \"(ann|bob)\" entered its critical section while process \"(ann|bob)\"",
            (string?)
                (await modules.Judge($"check {Modules.Cases}/Post.tla --critical cs --property exclusion")).Json["violation"]!["message"]
        );

    [Theory]
    [InlineData("1..20", "1..21", @"v \cup {21}")]
    [InlineData("1..20", "2..21", @"(v \ {1}) \cup {21}")]
    [InlineData(@"[k \in 1..20 |-> k]", @"[k \in 1..21 |-> k]", "Append(v, 21)")]
    [InlineData(@"[k \in 1..20 |-> k]", @"[k \in 1..19 |-> k + 1]", "Tail(v)")]
    [InlineData("[a |-> 1..20, b |-> 0]", "[a |-> 1..19, b |-> 1]", @"[v EXCEPT !.a = @ \ {20}, !.b = 1]")]
    [InlineData(@"[k \in 0..9 |-> k]", @"[k \in 0..10 |-> k]", "(10 :> 10) @@ v")]
    [InlineData("{1}", "{1, 2}", null)]
    [InlineData("1..20", "21..40", null)]
    public void Of_a_large_value_they_have_the_change(string before, string after, string? change)
    {
        var path = modules.WritePlain("VARIABLE x  Spec == x = 0 /\\ [][x' = x]_x", "");
        var specification = new Specification(
            new(path),
            new("M.cfg", "SPECIFICATION Spec"),
            new Dictionary<string, int>(),
            Edition.Current
        );
        Value ValueOf(string text) =>
            specification.Formulas.ValueOf(specification.Formulas.Compile(specification.InRoot(Parser.ParseExpression("text", text))));
        Assert.Equal(change, Difference.Between("v", ValueOf(before), ValueOf(after)));
        Assert.Equal(ValueOf(after), ValueOf($"LET v == {before} IN {change ?? after}"));
    }

    [Theory]
    [InlineData("post-1", 1)]
    [InlineData("retry-lock-1", 0)]
    [InlineData("team-split-1", 0)]
    public async Task A_trace_from_before_these_words_and_rules_replays(string name, int status)
    {
        var outcome = await Cli.Run($"replay {Modules.Cases}/{name}.jsonl");
        Assert.True(outcome.Status == status, outcome.ToString());
    }

    public void Dispose() => modules.Dispose();
}

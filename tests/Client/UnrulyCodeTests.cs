namespace Doorway.Client.Tests;

/// <summary>Ordinary C# in a user's file gets the right answer from every engine, and cannot bring the tool down.</summary>
[Collection(Lanes.Others)]
public sealed class UnrulyCodeTests : IDisposable
{
    /// <summary>Too late for the rehearsal, so that it happens on the cluster.</summary>
    private const string Late = "if (++entries == 200)";

    private static readonly string[] Engines = ["check", "simulate --schedules 4", "run --duration 2min --delay 0"];

    private readonly Scratch scratch = new();

    [Theory]
    [InlineData("Assert(entries < 0, \"too many\");", 1, "too many")]
    [InlineData("System.Diagnostics.Debug.Assert(entries < 0);", 1, "entries < 0")]
    [InlineData("System.Diagnostics.Trace.Assert(entries < 0, \"too many\");", 1, "too many")]
    [InlineData("throw new FormatException(\"too many\");", 2, "threw FormatException")]
    [InlineData("while (entries > 0) { }", 2, "without taking a step", Traits = [Tier.Name, Tier.Long])]
    [InlineData("{ static int Deep(int k) => Deep(k + 1) + 1; entries = Deep(0); }", 2, "recursion", Traits = [Tier.Name, Tier.Long])]
    [InlineData(
        "{ static IEnumerable<int> All() { foreach (var k in All()) yield return k; } entries = All().First(); }",
        2,
        "recursion",
        Traits = [Tier.Name, Tier.Soak]
    )]
    [InlineData(
        "{ static int Deep() { try { return Deep(); } catch (Exception e) { throw new FormatException(\"\", e); } } Deep(); }",
        2,
        "recursion",
        Traits = [Tier.Name, Tier.Soak]
    )]
    public async Task What_goes_wrong_late_has_its_line_and_a_trace_that_replays(string statement, int status, string says)
    {
        var path = Write($"{Late} {statement} entries %= 201;");
        foreach (var engine in Engines)
        {
            var outcome = await Cli.Run($"{engine} {path} --json --trace {scratch["t.jsonl"]}");
            Assert.True(outcome.Status == status, outcome.ToString());
            var found = outcome.Json[status == 1 ? "violation" : "error"]!;
            Assert.Contains("unruly.cs:9", (string?)found["message"]);
            Assert.Contains(says, (string?)found["message"]);
            Assert.NotEmpty(found["story"]!.AsArray());
            Assert.NotNull(outcome.Json["coverage"]);
            var replayed = await Cli.Run($"replay {scratch["t.jsonl"]} --html {scratch["t.html"]}", width: 1000);
            Assert.True(replayed.Status == status && replayed.ToString().Contains(says, StringComparison.Ordinal), replayed.ToString());
        }
    }

    // An iterator is four methods, and the turns of the loop decide in which of them the guard looks at the stack.
    [Long]
    [Fact]
    public async Task Recursion_in_an_iterator_has_its_line_wherever_it_is_noticed()
    {
        const string Recursion = "static IEnumerable<int> All() { foreach (var k in All()) yield return k; } entries = All().First();";
        for (var turns = 0; turns < 4; turns++)
        {
            var outcome = await Cli.Run($"check {Write($"for (var turn = 0; turn < {turns}; turn++) {{ }} {Recursion}")} --json");
            Assert.Contains("unruly.cs:9", (string?)outcome.Json["error"]!["message"]);
        }
    }

    [Fact]
    public async Task The_guards_leave_catch_filter_and_finally_as_they_were()
    {
        const string Handlers =
            "var log = 0; try { try { try { throw new FormatException(); } catch (ArgumentException) { log = -9; } finally { log += 1; } } "
            + "catch (FormatException e) when (e.Data.Count > 0) { log = -9; } catch (FormatException) { log += 2; throw; } } "
            + "catch (Exception e) when (e is FormatException) { await held.Read(); log += 4; } finally { Assert(log == 7); }";
        var outcome = await Cli.Run($"check {Write(Handlers)} --json");
        Assert.Equal("holds", outcome.Verdict(Property.Assertions));
    }

    [Theory]
    [InlineData("new SemaphoreSlim(0).Wait();", "SemaphoreSlim")]
    [InlineData("Console.ReadLine();", "may block")]
    [InlineData("Environment.Exit(0);", "would end Doorway itself")]
    [InlineData("entries = Environment.ProcessId;", "differs between runs")]
    [InlineData("entries = HashCode.Combine(i);", "hash codes")]
    [InlineData("Action fire = async () => await held.Read(); fire();", "returns void")]
    public async Task What_blocks_or_differs_between_programs_is_refused(string statement, string says)
    {
        foreach (var engine in Engines)
            (await Cli.Run($"{engine} {Write(statement)}")).AssertRefused("unruly.cs:9", says);
    }

    [Long]
    [Theory]
    [InlineData("(", "1", ")", 200_000, "nested more than 200 deep")]
    [InlineData("- ", "1", "", 200_000, "more than 1,000 deep")]
    [InlineData("", "1", " + i", 100_000, "more than 1,000 deep")]
    [InlineData(" ", "1", "", 2_000_000, "larger than 1024 KiB")]
    public async Task A_file_beyond_the_limits_is_refused(string before, string core, string after, int times, string says)
    {
        var path = Write(
            $"entries = {string.Concat(Enumerable.Repeat(before, times))}{core}{string.Concat(Enumerable.Repeat(after, times))};"
        );
        (await Tool.Run($"check {path}")).AssertRefused("unruly.cs", says);
    }

    [Fact]
    public async Task An_experiment_stops_at_an_error_and_keeps_its_trace()
    {
        Write("if (i == 1) throw new FormatException();");
        File.WriteAllText(scratch["e.yaml"], "engine: check\nprotocols: unruly.cs\n");
        var outcome = await Cli.Run($"experiment {scratch["e.yaml"]} --out {scratch["out"]}");
        var trace = Assert.Single(Directory.GetFiles(scratch["out/traces"]));
        Assert.True(outcome.Status == 2 && outcome.Error.Contains(trace, StringComparison.Ordinal), outcome.ToString());
        Assert.Contains("[ERROR]", (await Cli.Run($"replay {trace}")).Out);
    }

    public void Dispose() => scratch.Dispose();

    private string Write(string line9)
    {
        File.WriteAllText(
            scratch["unruly.cs"],
            $$"""
            [Protocol("unruly", Claims = [Property.Exclusion])]
            public sealed class Unruly(Setup setup) : LockProtocol(setup)
            {
                readonly Register<bool> held = setup.Register("held", Domain.Bool, false, RegisterKind.Atomic);
                int entries;
                protected override async Routine Enter(int i)
                {
                    while (await held.Update(_ => true)) await held.Until(taken => !taken);
                    {{line9}}
                }
                protected override async Routine Exit(int i) => await held.Write(false);
            }
            """
        );
        return scratch["unruly.cs"];
    }
}

using System.Text;

namespace Doorway.Client.Tests;

[Collection(Lanes.Others)]
public sealed class OwnProtocolTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Theory]
    [InlineData("my-lock")]
    [InlineData("szymanski")]
    [InlineData("ticket-lock")]
    [InlineData("counter")]
    public async Task Each_example_holds_under_all_three_engines(string name)
    {
        foreach (var engine in new[] { "check", "simulate --schedules 4", "run --duration 300ms" })
        {
            var outcome = await Cli.Run($"{engine} {Repository.Path($"examples/{name}.cs")} --json");
            Assert.True(outcome.Status == 0, outcome.ToString());
            Assert.Equal(name, (string?)outcome.Json["protocol"]);
        }
    }

    [Fact]
    public async Task Too_many_processes_for_a_users_protocol_name_the_remedy() =>
        (await Cli.Run($"check {Repository.Path("examples/my-lock.cs")} -n 3")).AssertRefused("exactly 2", "MaxProcesses");

    [Fact]
    public async Task A_trace_finds_its_protocol_when_the_two_move_together_and_notices_an_edit()
    {
        Directory.CreateDirectory(scratch["a/traces"]);
        await Cli.Run($"new {scratch["a/enter"]}");
        Assert.InRange(File.ReadAllLines(scratch["a/enter.cs"]).Length, 15, 25);
        Assert.Equal(1, (await Cli.Run($"check {scratch["a/enter.cs"]} --registers safe --trace {scratch["a/traces/t.jsonl"]}")).Status);
        Directory.Move(scratch["a"], scratch["b"]);
        var (trace, moved) = (scratch["b/traces/t.jsonl"], scratch["elsewhere.cs"]);
        Assert.Matches(@"begin-write yielding := \d +enter.cs:15", (await Cli.Run($"replay {trace}")).Out);

        File.Move(scratch["b/enter.cs"], moved);
        (await Cli.Run($"replay {trace}")).AssertRefused("../enter.cs", "--protocol");
        Assert.Equal(1, (await Cli.Run($"replay {trace} --protocol {moved}")).Status);
        File.WriteAllText(moved, File.ReadAllText(moved).Replace("yielding.Write(i)", "yielding.Write(1 - i)"));
        (await Cli.Run($"replay {trace} --protocol {moved}")).AssertRefused("differs", "elsewhere.cs:15");
    }

    [Fact]
    public async Task A_compiler_error_gives_file_line_and_column()
    {
        var path = Write("typo.cs", text => text.Replace("await yielding.Write(i);", "await yeilding.Write(i);"));
        (await Cli.Run($"check {path}")).AssertRefused($"{path}(15,15): error CS0103", "yeilding");
    }

    [Fact]
    public async Task Each_compiler_error_has_a_line_of_its_own_also_in_an_experiment()
    {
        var path = Write("typos.cs", text => text.Replace("await yielding.Write(i);", "await one.Write(i);\nawait two.Write(i);"));
        File.WriteAllText(scratch["e.yaml"], "engine: check\nprotocols: typos.cs\n");
        foreach (var command in new[] { $"check {path}", $"experiment {scratch["e.yaml"]}" })
            Assert.Matches(@"\Adoorway: .*\(15,15\): .*'one'.*\ndoorway: .*\(16,7\): .*'two'.*\n\z", (await Cli.Run(command)).Error);
    }

    [Theory]
    [InlineData("await yielding.Write(i);", "await Task.Delay(1);", "rule.cs:15: uses Task.Delay")]
    [InlineData("await yielding.Write(i);", "yielding.WriteIfChanged(i);", "rule.cs(15,9): error CS4014")]
    [InlineData("[Protocol(", "//", "holds no protocol")]
    [InlineData("(Setup setup) : LockProtocol(setup)", "(Setup setup, int size) : LockProtocol(setup)", "needs a public constructor")]
    public async Task A_broken_rule_exits_2_before_any_cluster_starts(string sound, string broken, string says) =>
        (await Cli.Run($"run {Write("rule.cs", text => text.Replace(sound, broken))}")).AssertRefused(says);

    [Fact]
    public async Task An_error_that_the_rehearsal_meets_comes_with_its_steps()
    {
        var outcome = await Cli.Run($"run {Write("rule.cs", text => text.Replace("yielding.Write(i)", "yielding.Write(i + 2)"))}");
        Assert.Equal(2, outcome.Status);
        Assert.Matches(@"(?s)before it reached a cluster.*write wants.*\[ERROR\]", outcome.Out);
        Assert.Contains("rule.cs:15: process", outcome.Error);
    }

    [Long]
    [Fact]
    public async Task A_file_as_Windows_saves_it_compiles_once_and_a_damaged_cache_heals()
    {
        (string, string) cache = ("DOORWAY_CACHE", scratch["cache"]);
        var path = Write("mine.cs", text => text);
        Assert.Equal(0, (await Tool.Run($"check {path}", null, cache)).Status);
        var compiled = Assert.Single(Directory.GetFiles(scratch["cache"], "*.dll"));
        var written = File.GetLastWriteTimeUtc(compiled);

        File.WriteAllText(path, File.ReadAllText(path).ReplaceLineEndings("\r\n"), Encoding.Unicode);
        Assert.Equal(0, (await Tool.Run($"check {path}", null, cache)).Status);
        Assert.Equal(written, File.GetLastWriteTimeUtc(Assert.Single(Directory.GetFiles(scratch["cache"], "*.dll"))));

        File.WriteAllBytes(compiled, File.ReadAllBytes(compiled)[..500]);
        Assert.Equal(0, (await Tool.Run($"check {path}", null, cache)).Status);
    }

    [Fact]
    public async Task An_assembly_works_as_a_file_does()
    {
        var assembly = typeof(OwnProtocolTests).Assembly.Location;
        Assert.Equal(1, (await Tool.Run($"check {assembly}:open-door --trace {scratch["t.jsonl"]}")).Status);
        Assert.Equal(1, (await Tool.Run($"replay {scratch["t.jsonl"]}")).Status);
        (await Cli.Run($"check {typeof(BuiltIn).Assembly.Location}")).AssertRefused("name one, as in", ":abd");
        File.WriteAllText(scratch["text.dll"], "not code");
        (await Cli.Run($"check {scratch["text.dll"]}")).AssertRefused("not a .NET assembly");
    }

    [Fact]
    public async Task A_new_project_has_its_own_libraries_and_names_no_folder_of_this_machine()
    {
        Assert.Equal(0, (await Cli.Run($"new {scratch["mine"]} --template project")).Status);
        Assert.Equal(
            ["Doorway.Checker.dll", "Doorway.Model.dll", "Doorway.Protocols.dll"],
            Directory.GetFiles(scratch["mine/lib"], "*.dll").Select(Path.GetFileName).Order()
        );
        Assert.All(Directory.GetFiles(scratch["mine"]).Select(File.ReadAllText), text =>
        {
            Assert.DoesNotContain(AppContext.BaseDirectory, text);
            Assert.DoesNotContain(scratch.Path, text);
        });
    }

    [Fact]
    public async Task Nothing_overwrites_a_users_protocol()
    {
        var path = Write("precious.cs", text => text);
        (await Cli.Run($"new {path}")).AssertRefused("already exists");
        (await Cli.Run($"check {path} --trace {path}")).AssertRefused("would overwrite");
        (await Cli.Run($"check {scratch["precious"]}")).AssertRefused("did you mean", "precious.cs");
        (await Cli.Run("new 2fast")).AssertRefused("cannot name a protocol");
        Assert.Contains("MyLock", File.ReadAllText(path));
    }

    public void Dispose() => scratch.Dispose();

    private string Write(string name, Func<string, string> edit)
    {
        File.WriteAllText(scratch[name], edit(File.ReadAllText(Repository.Path("examples/my-lock.cs"))));
        return scratch[name];
    }

    [Protocol("open-door")]
    public sealed class OpenDoor(Setup setup) : LockProtocol(setup)
    {
        protected override Routine Enter(int i) => default;

        protected override Routine Exit(int i) => default;
    }
}

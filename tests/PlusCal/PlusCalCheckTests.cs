using System.Text;

namespace Doorway.PlusCal.Tests;

/// <summary>Modules as they stand. The counts of states are TLC's.</summary>
public sealed class PlusCalCheckTests : IDisposable
{
    private const string Counter = @"VARIABLE x  Init == x = 0  Spec == Init /\ [][x' = (x + 1) % 3]_x";

    private readonly Modules modules = new();

    [Theory]
    [InlineData("Peterson.tla", 42)]
    [InlineData("OneBitProtocol.tla", 35)]
    [InlineData("OneBitProtocol.tla --config {0}/Inductive.cfg", 35)]
    [InlineData("OneBit.tla", 14_750)]
    [InlineData("OneBit.tla --param N=2", 117)]
    [InlineData("BigStepBakery.tla", 2528)]
    [InlineData("Bakery.tla", 1092)]
    [InlineData("BoundedChannel.tla", 3328)]
    [InlineData("BoundedBuffer.tla", 5376)]
    [InlineData("FineBuffer.tla", 25_728)]
    public async Task An_example_holds_in_as_many_states_as_TLC_finds(string arguments, int states)
    {
        var outcome = await modules.Judge($"check {Modules.Examples}/{string.Format(null, arguments, Modules.Examples)}");
        Assert.Equal((0, states), (outcome.Status, (int)outcome.Json["stats"]!["states"]!));
        Assert.DoesNotContain("checksum", outcome.Out);
    }

    [Theory]
    [InlineData("Between(c, p) < N", "Between(c, p) <= N", "does not allow the last step")]
    [InlineData("WF_vars(Consumer)", "TRUE", "stays for ever")]
    [InlineData("out = <<>>", "out = <<1>>", "at the start")]
    public async Task A_broken_buffer_does_not_implement_the_channel(string right, string wrong, string says)
    {
        var outcome = await modules.Judge(
            $"check {modules.Edit("BoundedBuffer", text => text.Replace(right, wrong))} --property Implements"
        );
        Assert.Contains(says, (string?)outcome.Json["violation"]!["message"]);
        Assert.Contains("no longer matches its checksum", outcome.Out);
    }

    [Fact]
    public async Task A_counterexample_has_labels_variables_and_the_lines_of_the_algorithm()
    {
        var outcome = await Cli.Run(
            $"check {modules.Edit("OneBit", text => text, "CONSTANT N = 2 SPECIFICATION Spec PROPERTY NoStarvation")}"
        );
        Assert.Matches(@"write x\[1\] := TRUE +OneBit.tla:13\n +\[unseen\[1\] := \{2\}\]\n +\[at pick\]", outcome.Out);
        Assert.Contains("the loop", outcome.Out);
    }

    [Fact]
    public async Task An_invariant_that_holds_need_not_be_inductive()
    {
        var path = modules.Edit("OneBitProtocol", text => text.Replace("{\"e2\", \"cs\"} =>", "{\"cs\"} =>"));
        Assert.Equal(0, (await modules.Judge($"check {path}")).Status);
        Assert.Equal("violated", (await modules.Judge($"check {path} --config {modules.Folder["Inductive.cfg"]}")).Verdict("Inv"));
    }

    [Theory]
    [InlineData("check")]
    [InlineData("simulate --seed 1 --schedules 50")]
    [InlineData("run --seed 1 --duration 5s")]
    public async Task Each_engine_finds_a_deadlock_a_failed_assertion_and_a_false_invariant(string engine)
    {
        const string Spec =
            "VARIABLE x  Init == x = 0  Small == x < 2  Spec == Init /\\ [][x < 3 /\\ Assert(x < {0}, \"large\") /\\ x' = x + 1]_x";
        Task<Finished> Judge(int bound, string more) =>
            modules.Judge($"{engine} {modules.Write(Spec.Replace("{0}", $"{bound}"), $"SPECIFICATION Spec {more}")}");
        Assert.Equal("violated", (await Judge(9, "")).Verdict("no-deadlock"));
        Assert.Equal("violated", (await Judge(2, "CHECK_DEADLOCK FALSE")).Verdict("assertions"));
        Assert.Equal("violated", (await Judge(9, "CHECK_DEADLOCK FALSE INVARIANT Small")).Verdict("Small"));
        Assert.Equal(0, (await Judge(9, "CHECK_DEADLOCK FALSE")).Status);
    }

    [Theory]
    [InlineData("INVARIANT Within", "Within", "violated")]
    [InlineData("INVARIANT Near", "Near", "holds")]
    [InlineData("PROPERTY Grows", "Grows", "inconclusive")]
    public async Task A_state_beyond_the_constraint_is_judged_and_not_left(string config, string property, string verdict)
    {
        var path = modules.Write(
            @"VARIABLE x  Next == x' = x + 1  Spec == x = 0 /\ [][Next]_x /\ WF_x(Next)  Within == x < 3  Near == x < 4  Grows == <>(x < 0)",
            $"SPECIFICATION Spec CONSTRAINT Within {config}"
        );
        Assert.Equal(verdict, (await modules.Judge($"check {path}")).Verdict(property));
    }

    [Theory]
    [InlineData(@"x = 0 /\ [][UNCHANGED x]_x", "no step ever changes")]
    [InlineData(@"x = 0 /\ [][x' = 1 - x]_x /\ <>(x = 2)", "no execution satisfies")]
    public async Task Nothing_holds_of_a_specification_in_which_nothing_can_happen(string spec, string says)
    {
        var outcome = await modules.Judge(
            $"check {modules.Write($"VARIABLE x  Spec == {spec}  P == <>(x < 2)", "SPECIFICATION Spec PROPERTY P")}"
        );
        Assert.Contains(says, (string?)outcome.Json["reason"]);
    }

    [Theory]
    [InlineData(@"Inv == \EE y : y = x", "", @"M.tla:5: \EE is not supported")]
    [InlineData("Inv == x < 1.5", "", "M.tla:5: 1.5 is not supported")]
    [InlineData("Inv == TLCGet(1) = 1", "", "M.tla:5: TLCGet")]
    [InlineData("Inv == y = 1", "", "M.tla:5: y is not defined")]
    [InlineData("Inv == x' = 1", "", "M.tla:5: this must be a formula about one state")]
    [InlineData("INSTANCE IOUtils  Inv == TRUE", "", "M.tla:5: the module IOUtils is not built in")]
    [InlineData("ASSUME 1 > 2  Inv == TRUE", "", "M.tla:5: this assumption is false")]
    [InlineData("CONSTANT N  Inv == x < N", "", "the constant N has no value")]
    [InlineData("Inv == TRUE", "POSTCONDITION Finally", "M.cfg:1: the module M has no Finally")]
    [InlineData("Inv == TRUE", "PROPERTY Other", "M.cfg:1: the module M has no Other")]
    [InlineData("RECURSIVE F(_)  F(n) == F(n + 1)  Inv == F(x)", "", "M.tla:5: F calls itself more than 1,000 deep")]
    [InlineData(@"Inv == \A s \in SUBSET (1..40) : x \notin s", "", "M.tla:5:")]
    public async Task What_cannot_be_taken_is_refused_with_its_place(string more, string config, string says)
    {
        var outcome = await Cli.Run($"check {modules.Write($"{Counter}\n{more}", $"SPECIFICATION Spec INVARIANT Inv {config}")}");
        Assert.True(outcome.Status == 2 && outcome.Error.Contains(says), outcome.ToString());
    }

    [Fact]
    public async Task Deep_nesting_meets_a_limit() =>
        (await Cli.Run($"check {modules.Write($"{Counter}\nInv == {new string('(', 100_000)}")}")).AssertRefused("M.tla:5", "200");

    [Fact]
    public async Task A_file_without_a_translation_is_told_how_to_get_one() =>
        (
            await Cli.Run($"check {modules.Edit("Peterson", text => text[..text.IndexOf(@"\* BEGIN", StringComparison.Ordinal)] + "====")}")
        ).AssertRefused("Peterson.tla:5", "pcal.trans Peterson.tla");

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    public async Task A_file_may_be_saved_as_people_save_it(string encoding)
    {
        var path = modules.Edit("Peterson", text => text);
        var text = File.ReadAllText(path)
            .Replace(@"/\", "∧ ")
            .Replace(@"\/", "∨ ")
            .Replace(@"\in", "∈  ")
            .Replace("~>", "↝")
            .Replace("VARIABLES ", "VARIABLES\t");
        File.WriteAllText(path, $"Some \"words (* before\n{text}\nand ) after".Replace("\n", "\r\n"), Encoding.GetEncoding(encoding));
        var outcome = await modules.Judge($"check {path}");
        Assert.Equal((0, 42), (outcome.Status, (int)outcome.Json["stats"]!["states"]!));
    }

    [Fact]
    public async Task A_trace_cannot_begin_outside_the_initial_states()
    {
        var path = modules.Write(
            @"VARIABLE x  Spec == x \in {0, 1} /\ [][x' = (x + 1) % 3]_x  Inv == x < 2",
            "SPECIFICATION Spec INVARIANT Inv"
        );
        Assert.Equal(1, (await modules.Judge($"check {path}")).Status);
        var trace = modules.Folder["t.jsonl"];
        File.WriteAllText(trace, System.Text.RegularExpressions.Regex.Replace(File.ReadAllText(trace), "\"x\":\\d+", "\"x\":0"));
        (await Cli.Run($"replay {trace}")).AssertRefused("no initial state");
    }

    public void Dispose() => modules.Dispose();
}

namespace Doorway.PlusCal.Tests;

/// <summary>TLA+ without an algorithm, and the parts of a configuration that it tends to use.</summary>
public sealed class PlainModuleTests : IDisposable
{
    private const string Clock = """
        VARIABLES hour, ticks
        Tick == hour' = (hour + 1) % 3 /\ ticks' = ticks + 1
        Spec == hour = 0 /\ ticks = 0 /\ [][Tick]_<<hour, ticks>> /\ WF_hour(Tick)
        Face == hour  Early == ticks < 5  Forward == hour' > hour
        InDay == hour < 3  Returns == []<>(hour = 0)  Rests == <>[](hour = 0)
        Never == hour = 3
        """;

    private const string Jugs = """
        VARIABLES small, large
        Fill == \E amount \in {2, 3} : small' = amount /\ UNCHANGED large
        Pour == large' = (large + small) % 7 /\ small' = 0
        Spec == small = 0 /\ large = 0 /\ [][Fill \/ Pour]_<<small, large>>
        NotFive == large # 5  Five == large = 5  Nine == large = 9  Empties == small' < small
        """;

    private readonly Modules modules = new();

    [Theory]
    [InlineData("check")]
    [InlineData("simulate --seed 1")]
    [InlineData("run --seed 1 --duration 60s")]
    public async Task Each_engine_takes_it(string engine) =>
        Assert.Equal(
            "violated",
            (await modules.Judge($"{engine} {modules.WritePlain(Jugs, "SPECIFICATION Spec INVARIANT NotFive")}")).Verdict("NotFive")
        );

    [Theory]
    [InlineData("check {0} --split")]
    [InlineData("simulate {0} --registers regular")]
    [InlineData("run {0} --memory tso")]
    [InlineData("check {0} --critical cs")]
    [InlineData("fences {0}")]
    public async Task What_needs_processes_is_refused(string command) =>
        (await Cli.Run(command.Replace("{0}", modules.WritePlain(Jugs, "SPECIFICATION Spec")))).AssertRefused("plain TLA+");

    [Fact]
    public async Task A_counterexample_names_each_action_and_what_it_chose()
    {
        var outcome = await Cli.Run($"check {modules.WritePlain(Jugs, "SPECIFICATION Spec INVARIANT NotFive")}");
        Assert.Matches(@"\[Fill\]\n1 +atomic: +M.tla:4\n +\| choose amount = [23]\n(?s:.*)\[Pour\]\n2 +atomic: +M.tla:5", outcome.Out);
    }

    [Theory]
    [InlineData("VIEW Face INVARIANT InDay", "InDay", "holds", "the view")]
    [InlineData("VIEW Face PROPERTY Returns", "Returns", "holds", "the view")]
    [InlineData("VIEW Face PROPERTY Rests", "Rests", "violated", "the view")]
    [InlineData("VIEW Face _POSSIBLE Never", "Never", "inconclusive", "the view")]
    [InlineData("CONSTRAINT Early INVARIANT InDay", "InDay", "holds", "the constraint")]
    [InlineData("CONSTRAINT Early _POSSIBLE Never", "Never", "inconclusive", "the constraint")]
    [InlineData("ACTION_CONSTRAINT Forward INVARIANT InDay", "InDay", "holds", "the action constraint")]
    [InlineData("ACTION_CONSTRAINT Forward PROPERTY Returns", "Returns", "inconclusive", "the action constraint")]
    public async Task What_keeps_states_out_bounds_the_verdict(string config, string property, string verdict, string bound)
    {
        var outcome = await modules.Judge($"check {modules.WritePlain(Clock, $"SPECIFICATION Spec {config}")}");
        var judged = outcome.Json["properties"]![property]!;
        Assert.Equal(
            (verdict, "bounded", bound),
            (outcome.Verdict(property), (string?)judged["basis"], (string?)Assert.Single(judged["bounds"]!.AsArray()))
        );
    }

    [Fact]
    public async Task A_view_or_a_constraint_that_hides_nothing_leaves_it_exhaustive()
    {
        var path = modules.WritePlain(
            $"{Jugs}\nAll == <<large, small>>  Low == large < 7",
            "SPECIFICATION Spec VIEW All CONSTRAINT Low ACTION_CONSTRAINT Low"
        );
        Assert.Equal(0, (await modules.Judge($"check {path} --require exhaustive")).Status);
    }

    [Theory]
    [InlineData("check", "Five", "holds")]
    [InlineData("check", "Empties", "holds")]
    [InlineData("check", "Nine", "violated")]
    [InlineData("simulate --seed 1 --schedules 5 --steps 200", "Five", "holds")]
    [InlineData("simulate --seed 1 --schedules 5 --steps 200", "Nine", "inconclusive")]
    public async Task What_is_said_to_be_possible_must_be_reached(string engine, string claim, string verdict) =>
        Assert.Equal(
            verdict,
            (await Cli.Run($"{engine} {modules.WritePlain(Jugs, $"SPECIFICATION Spec _POSSIBLE {claim}")} --json")).Verdict(claim)
        );

    [Theory]
    [InlineData("THEOREM Small == large < 7\nInv == Small /\\ Small!: /\\ Small!1 < 7", "")]
    [InlineData(@"Inv == <<large>> \in UNION {Seq(Nat), {<<>>}}", "")]
    [InlineData("---- MODULE Inner ----\nCONSTANT Top\nBelow == large < Top\n====\nI == INSTANCE Inner WITH Top <- 7  Inv == I!Below", "")]
    [InlineData("L == INSTANCE Limits  Seven == 7  Inv == large < L!Top", "CONSTANT Top <- [Limits] Seven")]
    [InlineData(@"Inv == large < 7  Last == TLCGet(""stats"").diameter = 3", "POSTCONDITION Last")]
    [InlineData(@"Inv == large < 7  Keeps == [][ENABLED Pour => (ENABLED Pour)']_large", "PROPERTY Keeps")]
    [InlineData("INSTANCE FiniteSetsExt  Inv == Max(Range(<<large>>)) < 7", "")]
    [InlineData("INSTANCE FiniteSetsExt  Range == 0..6  Inv == large \\in Range", "")]
    [InlineData("Inv == large < 7  fifo == Inv", "INVARIANT fifo")]
    public async Task What_TLC_takes_is_taken(string more, string config)
    {
        modules.WritePlain("Top == 0", "", "Limits");
        Assert.Equal(
            0,
            (await modules.Judge($"check {modules.WritePlain($"{Jugs}\n{more}", $"SPECIFICATION Spec INVARIANT Inv {config}")}")).Status
        );
    }

    [Theory]
    [InlineData("ASSUME 1 < 2", 0)]
    [InlineData("ASSUME 2 < 1", 2)]
    public async Task A_module_may_have_only_assumptions(string body, int status) =>
        Assert.Equal(status, (await Cli.Run($"check {modules.WritePlain(body, "")}")).Status);

    [Theory]
    [InlineData("check", "~<>(x = 3)", 1)]
    [InlineData("simulate --schedules 3", "~<>(x = 3)", 1)]
    [InlineData("run --duration 60s", "~<>(x = 3)", 1)]
    [InlineData("simulate --schedules 3", "[](x = 3 => [](x = 3)) /\\ []<>(x = 0)", 1)]
    [InlineData("simulate --schedules 3 --steps 50", "[](x = 3 => [](x < 4))", 0)]
    public async Task Every_engine_sees_a_step_that_breaks_a_temporal_formula(string command, string formula, int status)
    {
        var path = modules.WritePlain(
            $"VARIABLE x\nNext == x' = (x + 1) % 4\nSpec == x = 0 /\\ [][Next]_x /\\ WF_x(Next)\nQ == {formula}",
            "SPECIFICATION Spec PROPERTY Q"
        );
        Assert.Equal(status, (await modules.Judge($"{command} {path}")).Status);
    }

    public void Dispose() => modules.Dispose();
}

namespace Doorway.PlusCal.Tests;

/// <summary>What is cut, judged and refused once the steps of a specification are split, flicker or are buffered, or make a lock.</summary>
public sealed class ChangedModelTests : IDisposable
{
    private const string Both = @"Both == pc[0] = ""cs"" /\ pc[1] = ""cs""";

    private readonly Modules modules = new();

    [Theory]
    [InlineData(@"(P(0) \/ P(1)) /\ TRUE", "--split", "several processes")]
    [InlineData(@"\E p \in {0, 1} : last \in {0, 1} /\ P(p) /\ TRUE", "--memory tso", "several processes")]
    [InlineData(@"\E self \in {last, 1 - last} : P(self)", "--critical cs", "several processes")]
    [InlineData(@"P(0) \/ P(1) \/ (\E k \in {0, 1} : last' = k /\ UNCHANGED <<want, pc>>)", "--registers regular", "belongs to no process")]
    public async Task Steps_that_cannot_be_sorted_into_processes_are_refused_only_where_that_matters(
        string next,
        string options,
        string says
    )
    {
        var path = modules.Extend("Polite", $"Other == {next}", "INIT Init NEXT Other INVARIANT TypeOK");
        (await Cli.Run($"check {path} {options}")).AssertRefused(says);
        (await Cli.Run($"simulate {path} {options}")).AssertRefused(says);
        Assert.Equal(0, (await modules.Judge($"check {path}")).Status);
    }

    [Fact]
    public async Task A_variable_that_is_assigned_both_whole_and_in_part_is_not_taken_for_one_register()
    {
        var path = modules.Extend(
            "Polite",
            @"Clear == want' = CHOOSE f \in [{0, 1} -> {FALSE}] : TRUE  Reset == Clear /\ UNCHANGED <<last, pc>>  Other == Next \/ Reset",
            "INIT Init NEXT Other INVARIANT TypeOK"
        );
        (await Cli.Run($"check {path} --split")).AssertRefused("assigns a part of want");
    }

    [Theory]
    [InlineData("[][~Both']_vars", "Q", "violated")]
    [InlineData("~<>Both", "Q", "violated")]
    [InlineData(@"last = 0 => [](last = 1 => [](~Both))", "Q", "violated")]
    [InlineData(@"[]~Both /\ Served", "Q-safety", "violated")]
    [InlineData(@"last = 1 /\ []TypeOK", "Q", "violated")]
    [InlineData(@"[][last' = 1 - last]_last", "Q", "holds")]
    [InlineData(@"[](last = 1) \/ []TypeOK", "Q", "holds")]
    [InlineData(@"[]TypeOK /\ Served", "Q-safety", "holds")]
    public async Task The_safety_of_a_property_is_judged_on_the_changed_steps(string formula, string name, string verdict)
    {
        var path = modules.Extend("Polite", $"{Both}\nQ == {formula}", "SPECIFICATION Spec PROPERTY Q");
        Assert.Equal(verdict, (await modules.Judge($"check {path} --split --memory tso")).Verdict(name));
        Assert.Equal(
            verdict,
            (
                await modules.Judge(
                    $"simulate {path} --split --memory tso --seed 1 --schedules {(verdict == "holds" ? 3 : 200)} --steps 200"
                )
            ).Verdict(name)
        );
    }

    [Fact]
    public async Task Liveness_is_listed_as_not_judged()
    {
        var outcome = await modules.Judge($"check {modules.Extend("Polite", "", "SPECIFICATION Spec PROPERTY Served")} --split");
        Assert.Equal((0, "not-judged"), (outcome.Status, outcome.Verdict("Served")));
    }

    [Theory]
    [InlineData("check", "--memory tso")]
    [InlineData("check", "--registers regular")]
    [InlineData("simulate", "--memory pso --seed 1")]
    [InlineData("run", "--split --seed 1 --duration 60s")]
    public async Task A_deadlock_is_found_in_a_changed_model(string engine, string options) =>
        Assert.Equal(
            "violated",
            (await modules.Judge($"{engine} {modules.Extend("Desk", "", "SPECIFICATION Spec")} {options}")).Verdict("no-deadlock")
        );

    [Theory]
    [InlineData("--memory tso")]
    [InlineData("--memory pso --fence 5")]
    [InlineData("--registers regular")]
    public async Task A_wait_for_a_write_that_is_on_its_way_is_no_deadlock(string options) =>
        Assert.Equal(
            "holds",
            (await modules.Judge($"check {modules.Extend("Pair", "", "SPECIFICATION Spec")} {options}")).Verdict("no-deadlock")
        );

    [Fact]
    public async Task A_split_step_goes_on_as_written_after_a_write_that_the_constraint_bounds()
    {
        var path = modules.Write(
            """
            VARIABLES pc, x, y
            P(self) == pc[self] = "a" /\ x' = 1 /\ y' = y + 2 /\ pc' = [pc EXCEPT ![self] = "Done"]
            Spec == x = 0 /\ y = 0 /\ pc = [p \in {0, 1} |-> "a"] /\ [][\E self \in {0, 1} : P(self)]_<<pc, x, y>>
            Low == x < 5  Even == y % 2 = 0  Lost == (\A p \in {0, 1} : pc[p] = "Done") => y = 4
            """,
            "SPECIFICATION Spec CONSTRAINT Low INVARIANT Even Lost CHECK_DEADLOCK FALSE"
        );
        var outcome = await modules.Judge($"check {path} --split");
        Assert.Equal(("holds", "violated"), (outcome.Verdict("Even"), outcome.Verdict("Lost")));
    }

    [Theory]
    [InlineData("Tas", "Mutex", "violated")]
    [InlineData("Swap", "Swapped", "holds")]
    [InlineData("Late", "Mutex", "violated")]
    public async Task A_split_step_reads_a_right_side_or_a_with_before_it_writes(string module, string invariant, string verdict)
    {
        var path = modules.Extend(module, "", $"SPECIFICATION Spec INVARIANT {invariant} CHECK_DEADLOCK FALSE");
        Assert.Equal(verdict, (await modules.Judge($"check {path} --split")).Verdict(invariant));
    }

    [Theory]
    [InlineData("f' = [f EXCEPT ![self] = 1] /\\ r' = [r EXCEPT ![self] = f[1 - self]]", "holds")]
    [InlineData("/\\ f' = [f EXCEPT ![self] = 1]\n              /\\ r' = [r EXCEPT ![self] = f[1 - self]]", "violated")]
    [InlineData("f' = [f EXCEPT ![0] = 1] /\\ r' = [r EXCEPT ![self] = f[0]]", "violated")]
    [InlineData("f' = [f EXCEPT ![0] = 1, ![1] = f[0]] /\\ r' = [r EXCEPT ![self] = f'[1]]", "violated")]
    public async Task Only_what_belongs_before_a_write_is_read_before_it(string step, string verdict)
    {
        var path = modules.Write(
            $$"""
            VARIABLES pc, f, r
            P(self) == /\ pc[self] = "a"
                       /\ {{step}}
                       /\ pc' = [pc EXCEPT ![self] = "Done"]
            Init == f = [p \in {0, 1} |-> 0] /\ r = [p \in {0, 1} |-> 2] /\ pc = [p \in {0, 1} |-> "a"]
            Spec == Init /\ [][\E self \in {0, 1} : P(self)]_<<pc, f, r>>
            OneSees == r[0] + r[1] > 0
            """,
            "SPECIFICATION Spec INVARIANT OneSees CHECK_DEADLOCK FALSE"
        );
        Assert.Equal(verdict, (await modules.Judge($"check {path} --split")).Verdict("OneSees"));
    }

    [Theory]
    [InlineData("check", "--split --registers safe")]
    [InlineData("check", "--split --memory tso")]
    [InlineData("check", "--critical cs")]
    [InlineData("simulate", "--split --schedules 3")]
    [InlineData("run", "--split --duration 60s")]
    public async Task Nothing_holds_where_no_initial_state_is_within_the_constraint(string engine, string options)
    {
        var path = modules.Extend("Polite", "Later == last = 1", "SPECIFICATION Spec INVARIANT TypeOK CONSTRAINT Later");
        var outcome = await modules.Judge($"{engine} {path} {options}");
        Assert.Equal((3, "inconclusive"), (outcome.Status, outcome.Verdict("TypeOK")));
    }

    [Fact]
    public async Task An_initial_state_outside_the_constraint_bounds_the_verdict()
    {
        var path = modules.Write(
            """
            VARIABLES pc, x, y
            P(self) == pc[self] = "a" /\ x' = 1 - x /\ y' = y /\ pc' = [pc EXCEPT ![self] = "a"]
            Spec == x = 0 /\ y \in 0..999 /\ pc = [p \in {0, 1} |-> "a"] /\ [][\E self \in {0, 1} : P(self)]_<<pc, x, y>>
            Rare == y = 500  Low == x < 2
            """,
            "SPECIFICATION Spec CONSTRAINT Rare INVARIANT Low"
        );
        Assert.Equal(0, (await modules.Judge($"check {path} --split")).Status);
        Assert.Equal(3, (await modules.Judge($"check {path} --split --require exhaustive")).Status);

        // This seed draws one of the others, after which nothing is judged.
        Assert.Equal(3, (await modules.Judge($"run {path} --split --seed 1 --duration 60s")).Status);
    }

    [Theory]
    [InlineData("Local", "holds")]
    [InlineData("Never", "violated")]
    public async Task A_local_variable_with_several_initial_values_is_not_seen_through_a_store_buffer(string invariant, string verdict)
    {
        var path = modules.Extend("Grouped", "Never == v[0] # 2", $"SPECIFICATION Spec INVARIANT {invariant}");
        Assert.Equal(verdict, (await modules.Judge($"check {path} --split --memory tso")).Verdict(invariant));
    }

    [Fact]
    public async Task The_fields_of_a_record_flicker_each_over_its_own_values()
    {
        var outcome = await modules.Judge($"check {Modules.Cases}/Pair.tla --registers safe --domain box.item=0..5");
        var notes = outcome.Json["notes"]!.AsArray().Select(note => (string?)note);
        Assert.Contains("box[\"item\"] flickers over {0, 1, 2, 3, 4, 5}, from --domain", notes);
        Assert.Contains("box[\"full\"] flickers over {FALSE, TRUE}, from TypeOK", notes);
        (await Cli.Run($"check {Modules.Cases}/Pair.tla --registers safe --domain box.iten=0..5")).AssertRefused("box.iten");
    }

    [Fact]
    public async Task A_first_label_that_reads_is_a_retry_unless_it_is_named_noncritical()
    {
        var check = $"check {Modules.Cases}/Retry.tla --critical cs --property deadlock-freedom";
        Assert.Equal(1, (await modules.Judge(check)).Status);
        Assert.Equal(0, (await modules.Judge($"{check} --noncritical start")).Status);
    }

    [Fact]
    public async Task A_lock_with_a_server_can_hold()
    {
        var path = modules.Extend("Post", @"One == budget = 1 /\ Init", "INIT One NEXT Next CHECK_DEADLOCK FALSE");
        var outcome = await modules.Judge($"check {path} --critical cs");
        Assert.Equal(("holds", "holds"), (outcome.Verdict("exclusion"), outcome.Verdict("deadlock-freedom")));
    }

    public void Dispose() => modules.Dispose();
}

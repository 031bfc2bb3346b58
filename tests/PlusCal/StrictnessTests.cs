namespace Doorway.PlusCal.Tests;

/// <summary>What is an error or a warning in TLC, and what it lets pass.</summary>
[Quick]
public sealed class StrictnessTests : IDisposable
{
    private const string Counter = @"VARIABLE x  Init == x = 0  Next == x' = (x + 1) % 3  Spec == Init /\ [][Next]_x";

    private readonly Modules modules = new();

    [Theory]
    [InlineData("U == Len(x, x)", "Len takes 1 argument")]
    [InlineData("U(x) == 1", "x is defined twice")]
    [InlineData("U == LET Init == 1 IN 2", "Init is defined twice")]
    [InlineData(@"U == \E a \in {1} : {a \in {2} : TRUE} = {}", "a is defined twice")]
    [InlineData(@"U == \A a \in {1}, b \in {a} : TRUE", "a is not defined")]
    [InlineData("U == @", "EXCEPT")]
    [InlineData("U == Next'", "cannot be primed")]
    [InlineData("U == [](x' = x)", "[][A]_v")]
    [InlineData("U == [a |-> 1, a |-> 2]", "a field twice")]
    [InlineData("U == SelectSeq(<<>>, 3)", "must be an operator")]
    [InlineData("RECURSIVE U(_)", "never defined")]
    [InlineData("U == INSTANCE Naturals WITH y <- 1", "no constant or variable y")]
    [InlineData("THEOREM Spec => []Nothing", "Nothing is not defined")]
    [InlineData("ASSUME x = 0", "only of constants")]
    [InlineData("CONSTANT Unneeded", "Unneeded has no value")]
    public async Task A_fault_counts_though_no_formula_of_the_configuration_leads_to_it(string more, string says) =>
        (await Cli.Run($"check {modules.WritePlain($"{Counter}\n{more}", "SPECIFICATION Spec")}")).AssertRefused("M.tla:4", says);

    [Theory]
    [InlineData(@"x \notin {""0""}", true)]
    [InlineData(@"<<x>> \notin {<<""0"">>, <<""1"">>}", true)]
    [InlineData(@"[a |-> x] # [a |-> ""0""]", true)]
    [InlineData(@"{x} # {""0""}", true)]
    [InlineData(@"ToString(x) \notin Nat", true)]
    [InlineData(@"x \notin SUBSET {1}", true)]
    [InlineData(@"Cardinality({x, ""0""}) = 2", true)]
    [InlineData(@"<<""a"", x>> # <<""b"", ""0"">>", false)]
    [InlineData(@"<<x>> # <<""0"", 1>>", false)]
    [InlineData(@"None \notin Nat /\ x \notin {None} /\ <<x>> # <<None>>", false)]
    public async Task Values_of_different_kinds_cannot_be_compared(string invariant, bool isError)
    {
        var path = modules.WritePlain(
            $"{Counter}\nCONSTANT None  Inv == {invariant}",
            "SPECIFICATION Spec CONSTANT None = None INVARIANT Inv"
        );
        var outcome = await Cli.Run($"check {path}");
        Assert.Equal(isError ? (2, true) : (0, false), (outcome.Status, outcome.Error.Contains("cannot be compared")));
    }

    [Theory]
    [InlineData("PrintIndex", "no Head")]
    [InlineData("Watcher", "no Head")]
    [InlineData("StepAssert", "n went down")]
    public async Task A_sample_meets_the_errors_that_a_search_does(string module, string says)
    {
        var outcome = await Cli.Run($"simulate {Modules.Cases}/{module}.tla --seed 1");
        Assert.True(outcome.Status == 2 && outcome.Error.Contains(says), outcome.ToString());
    }

    [Theory]
    [InlineData("Inv == [<<1>> EXCEPT ![x + 1] = 1] = <<1>>", "SPECIFICATION Spec INVARIANT Inv", "changes nothing")]
    [InlineData(@"Other == Next \/ (x' = 7 /\ UNCHANGED x)", "INIT Init NEXT Other", "also has it UNCHANGED")]
    [InlineData("Inv == 1 < 2", "SPECIFICATION Spec INVARIANT Inv", "no variable in it")]
    [InlineData("", "SPECIFICATION Spec PROPERTY Init", "initial states alone")]
    [InlineData(@"Other == Init /\ [][Next]_<<>>", "SPECIFICATION Other PROPERTY Spec", "subscript")]
    [InlineData("", "SPECIFICATION Spec CONSTANT Lenght = 3", "has no Lenght")]
    public async Task What_is_likely_a_slip_gets_a_warning(string more, string config, string says)
    {
        var outcome = await modules.Judge($"check {modules.WritePlain($"{Counter}\n{more}", config)}");
        Assert.Equal(0, outcome.Status);
        Assert.Matches($"warning: M.*{says}", outcome.Out);
    }

    [Fact]
    public async Task A_module_must_have_the_name_of_its_file()
    {
        File.Copy(modules.WritePlain(Counter, ""), modules.Folder["N.tla"]);
        (await Cli.Run($"check {modules.Folder["N.tla"]}")).AssertRefused("M.tla");
    }

    [Theory]
    [InlineData("Permutations(Procs)", true)]
    [InlineData(@"Permutations(Procs) \cup Permutations({})", true)]
    [InlineData("Procs", false)]
    [InlineData("3", false)]
    [InlineData("Permutations({1, 2})", false)]
    [InlineData("Permutations({x})", false)]
    public async Task A_symmetry_must_permute_model_values(string symmetry, bool isRight)
    {
        var path = modules.WritePlain(
            $"{Counter}\nCONSTANT Procs  Sym == {symmetry}",
            "SPECIFICATION Spec CONSTANT Procs = {a, b} SYMMETRY Sym"
        );
        var outcome = await Cli.Run($"check {path}");
        Assert.Equal(isRight ? (0, false) : (2, true), (outcome.Status, outcome.Error.Contains("permutations of model values")));
    }

    [Fact]
    public async Task A_stored_trace_replays_though_its_module_is_now_refused()
    {
        var folder = Repository.Path("tests/PlusCal/Data/traces");
        (await Cli.Run($"check {folder}/Lax.tla")).AssertRefused("Laxer.tla");
        var replay = await Cli.Run($"replay {folder}/lax-module-1.jsonl --json");
        Assert.Equal((1, "violated"), (replay.Status, replay.Verdict("Few")));
        Assert.Equal(2, replay.Json["violation"]!["story"]!.AsArray().Count);
        Assert.Contains("the constant Unneeded has no value", replay.Out);
    }

    public void Dispose() => modules.Dispose();
}

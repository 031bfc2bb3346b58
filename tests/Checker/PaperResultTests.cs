namespace Doorway.Checker.Tests;

/// <summary>What the papers state, computed from the C# code.</summary>
public class PaperResultTests
{
    private static readonly CheckOptions WithBounds = new() { Bounds = true };

    [Fact]
    public void Sussus_has_exactly_five_outcome_pairs() =>
        Assert.Equal(["AB", "BA", "BC", "CB", "CC"], Checked("sussus", WithBounds).Bounds!.Surveys["outcomes"]);

    [Fact]
    public void The_seven_timestamps_are_antisymmetric_and_always_have_a_dominator()
    {
        var all = Enum.GetValues<Timestamp>();
        Assert.Equal(7, all.Length);
        foreach (var (v, w) in all.SelectMany(v => all.Select(w => (v, w))))
        {
            Assert.False(v.Beats(w) && w.Beats(v));
            Assert.True(Timestamps.Dominate(v, w).Beats(v) && Timestamps.Dominate(v, w).Beats(w));
        }
    }

    [Fact]
    public void A_mailbox_write_takes_at_most_three_rounds_and_its_flags_at_most_fourteen_values()
    {
        var report = Checked("mailbox --param letters=5 --property wait-freedom", WithBounds);
        Assert.Equal(Verdict.Holds, report.Verdict);
        Assert.Equal(["1", "2", "3"], report.Bounds!.Surveys["rounds of a write"]);
        Assert.Equal(14, report.Bounds.Surveys["postman's flag"].Union(report.Bounds.Surveys["owner's flag"]).Count());
    }

    [Long]
    [Theory]
    [InlineData("signal", new long[] { 7, 11, 15 })]
    [InlineData("signal-bounded", new long[] { 9, 14 })]
    public void A_signaling_write_grows_with_the_other_sides_writes(string name, long[] accesses) =>
        Assert.Equal(
            accesses,
            Enumerable
                .Range(1, accesses.Length)
                .Select(writes => Checked($"{name} --param writes={writes}", WithBounds).Bounds!.Operations[0].Most!.Value)
        );

    [Fact]
    public void Wherever_the_postman_halts_the_owner_completes_her_operations()
    {
        var instance = new Declaration(BuiltIn.Named("mailbox"), new());
        var haltedInCall = 0;
        for (var seed = 0; seed < 300; seed++)
        {
            var rng = new Rng(seed);
            var execution = new Execution(instance, Start.Draw(instance, rng));
            for (var steps = seed; steps > 0; steps--)
                execution.Step(rng.Below(2), rng);
            haltedInCall += execution.Judge.Sections[1] == Section.InCall ? 1 : 0;
            var before = execution.Judge.Tally.Operations;
            for (var steps = 0; steps < 200; steps++)
                execution.Step(0, rng);
            Assert.Empty(execution.Judge.Findings);
            Assert.InRange(execution.Judge.Tally.Operations - before, 50, 101);
        }

        Assert.InRange(haltedInCall, 50, 300);
    }

    [Fact]
    public void Hesselinks_invariants_hold_and_need_atomic_bits()
    {
        string[] invariants = ["Jq0", "Jq1", .. Enumerable.Range(0, 11).Select(k => $"Kq{k}"), "Lq0"];
        var report = Checked("handshake --param writes=4");
        Assert.All(invariants, name => Assert.Equal(Verdict.Holds, report.Properties[name].Verdict));
        Assert.Equal(Verdict.Violated, Checked("handshake --registers regular --property lq0").Verdict);
    }

    [Fact]
    public void Test_and_set_has_the_papers_expected_steps_in_every_cell()
    {
        var bounds = Checked("test-and-set", WithBounds).Bounds!;
        var rows = File.ReadLines(Data("test-and-set-expected-steps.tsv")).Select(line => line.Split('\t')).ToList();
        Assert.Equal(12, rows.Count);
        foreach (var row in rows.Skip(1))
            Assert.Equal(
                row[1..],
                rows[0]
                    [1..]
                    .Select(column =>
                        bounds
                            .Expectations.SingleOrDefault(cell => cell.Process == 0 && cell.Labels.SequenceEqual([row[0], column]))
                            ?.Accesses?.ToString()
                        ?? "*"
                    )
            );
        Assert.Equal(new("test-and-set", null, 11), bounds.Operations[0]);
    }

    [Theory]
    [InlineData("repair-a", Verdict.Violated)]
    [InlineData("repair-b", Verdict.Holds)]
    public void Figure_4_needs_both_repairs_after_a_transient_fault(string repair, Verdict deadlockFreedom)
    {
        var properties = Checked($"factorial-fcfs -n 2 --fault transient --param {repair}=0").Properties;
        Assert.Equal(
            (deadlockFreedom, Verdict.Violated),
            (properties[Property.DeadlockFreedom].Verdict, properties[Property.LockoutFreedom].Verdict)
        );
    }

    // From van Glabbeek, Luttik and Spronck, "Just Verification of Mutual Exclusion Algorithms".
    [Theory]
    [InlineData("dekker --registers regular", Verdict.Violated)]
    [InlineData("dekker --registers safe", Verdict.Violated)]
    [InlineData("dijkstra -n 3 --registers regular", Verdict.Holds)]
    [InlineData("dijkstra -n 3 --registers safe", Verdict.Violated)]
    [InlineData("knuth -n 3 --registers regular", Verdict.Holds)]
    [InlineData("knuth -n 3 --registers safe", Verdict.Violated)]
    public void The_first_locks_keep_exclusion_on_weak_registers_but_may_deadlock(string arguments, Verdict verdict)
    {
        var report = Checked(arguments);
        Assert.Equal(Verdict.Holds, report.Properties[Property.Exclusion].Verdict);
        Assert.Equal((verdict, verdict), (report.Properties[Property.DeadlockFreedom].Verdict, report.Verdict));
    }

    public static IEnumerable<ITheoryDataRow> BuiltIns =>
        from protocol in BuiltIn.All
        let row = new TheoryDataRow<string>(protocol.Name)
        select protocol.Name is "mailbox" or "buffer-mailbox" or "handshake-built-bits" ? row.WithTrait(Tier.Name, Tier.Soak) : row;

    [Theory]
    [MemberData(nameof(BuiltIns))]
    public void Every_protocol_keeps_its_claims_unless_it_says_that_it_is_flawed(string name)
    {
        var protocol = BuiltIn.Named(name);
        var expected = protocol.About.Flaw is null ? Verdict.Holds : Verdict.Violated;
        var processes = protocol.Type.IsSubclassOf(typeof(LockProtocol)) ? 2 + new Declaration(protocol, new()).Servers.Count : (int?)null;
        Assert.Equal(expected, Exhaustive.Check(protocol, new() { Processes = processes }).Verdict);
        Assert.Equal(
            expected,
            Simulator.Simulate(protocol, options: new() { Schedules = protocol.About.Flaw is null ? 6 : 5000, Depth = 10 }).Verdict
        );
    }

    [Fact]
    public void The_big_step_bakery_outlives_the_tickets_that_fit_its_register() =>
        Assert.Equal(
            Verdict.Holds,
            Simulated(
                "bakery-big-step -n 12",
                new()
                {
                    Schedules = 1,
                    Steps = 30_000,
                    Scheduler = Scheduler.Uniform,
                }
            ).Verdict
        );
}

namespace Doorway.Checker.Tests;

/// <summary>A reduced search must say what the whole one says. The soak series <c>reductions</c> has thousands of such cases.</summary>
public class ReductionTests
{
    private static readonly CheckOptions AlwaysReduced = new() { MostPlainStates = 0 };

    [Fact]
    public void Reduced_and_whole_searches_agree_on_small_generated_protocols()
    {
        var compared = Enumerable
            .Range(50, 16)
            .Select(DrawnCase.Of)
            .Select(drawn => Comparison.Of(drawn.Protocol, drawn.Scenario, 10_000))
            .OfType<Comparison>()
            .ToList();
        Assert.Contains(compared, each => each.Reductions.Any());
        Assert.Empty(compared.SelectMany(each => each.Differences()));
    }

    [Soak]
    [Fact]
    public void Reduced_and_whole_searches_agree_on_generated_protocols()
    {
        static IEnumerable<(DrawnCase Case, Comparison Result)> Compare(IEnumerable<DrawnCase> cases, int mostStates) =>
            cases
                .Select(drawn => (drawn, Result: Comparison.Of(drawn.Protocol, drawn.Scenario, mostStates)!))
                .Where(each => each.Result is not null);

        // Under a fault most searches are large, so those are looked for.
        var faulty = Enumerable
            .Range(50, 5000)
            .Select(DrawnCase.Of)
            .Where(drawn => drawn is { Scenario.Processes: 2, Protocol.Name: "drawn-one-bit" });
        var compared = Compare(Enumerable.Range(0, 50).Select(DrawnCase.Of), 40_000)
            .Concat(faulty.GroupBy(drawn => drawn.Scenario.Fault).SelectMany(cases => Compare(cases, 200_000).Take(2)))
            .ToList();
        Assert.Empty(compared.SelectMany(each => each.Result.Differences().Select(difference => $"{each.Case}: {difference}")));

        // Agreement is worth nothing unless the cases have some of everything.
        Assert.Equal(
            [Reduction.Folding, Reduction.Pairs, Reduction.Probing, Reduction.ProcessSymmetry, Reduction.ValueSymmetry],
            compared.SelectMany(each => each.Result.Reductions).Distinct().Order()
        );
        Assert.Equal(Enum.GetValues<Fault>(), compared.Select(each => each.Case.Scenario.Fault).Distinct().Order());
        Assert.Equal(Enum.GetValues<RegisterKind>(), compared.Select(each => each.Case.Scenario.Families["flag"]).Distinct().Order());
        Assert.Contains(compared, each => each.Case.IsAlmostSymmetric);
        Assert.Contains(compared, each => each.Case.FlawNeedsThree(each.Result.Whole));
    }

    [Fact]
    public void A_proof_by_pairs_says_so_and_counts_the_states_of_all()
    {
        var report = Checked("one-bit -n 8 --property exclusion");
        Assert.Equal(Verdict.Holds, report.Verdict);
        Assert.Equal([Reduction.Folding, Reduction.Pairs], report.Reductions![Property.Exclusion]);
        Assert.StartsWith(
            $"each of 28 pairs of processes, whatever the others do: {report.Stats.States:N0} states in all",
            report.Properties[Property.Exclusion].Detail
        );
    }

    [Fact]
    public void A_small_search_is_not_reduced() => Assert.Null(Checked("bakery -n 2").Reductions);

    [Theory]
    [InlineData(2, Verdict.Holds)]
    [InlineData(3, Verdict.Violated)]
    public void A_flaw_that_needs_three_is_not_lost_between_pairs(int processes, Verdict verdict) =>
        Assert.Equal(verdict, Exhaustive.Check<OneLevelFilter>(new() { Processes = processes }, AlwaysReduced).Verdict);

    [Fact]
    public void Processes_are_swapped_only_where_the_tables_allow_it()
    {
        Report Check(int rogue) => Exhaustive.Check<SwapLock>(With("rogue", rogue) with { Processes = 4 }, AlwaysReduced);
        var alike = Check(4);
        Assert.Equal(Verdict.Holds, alike.Verdict);
        Assert.Contains(Reduction.ProcessSymmetry, alike.Reductions![Property.Exclusion]);
        Assert.All(Enumerable.Range(0, 4), rogue => Assert.Equal(Verdict.Violated, Check(rogue).Verdict));
    }

    [Fact]
    public void A_flaw_between_two_of_many_is_found_without_the_others()
    {
        var report = Exhaustive.Check<LastPairRace>(options: new() { MaxStates = 200_000 });
        Assert.Equal([10, 11], report.Violation!.Processes);
    }

    [Fact]
    public void A_loop_is_found_without_the_whole_graph()
    {
        var report = Checked("factorial-fcfs-as-printed -n 3 --property lockout-freedom", new() { MaxStates = 200_000 });
        Assert.Equal(Verdict.Violated, report.Verdict);
        Assert.Contains(Reduction.Probing, report.Reductions![Property.LockoutFreedom]);
    }

    [Soak]
    [Fact]
    public void At_a_limit_the_report_keeps_its_verdicts_and_names_a_size_that_finishes()
    {
        var report = Checked("three-bit -n 4 --property exclusion --property lockout-freedom", new() { MaxStates = 100_000 });
        Assert.Equal(Verdict.Holds, report.Properties[Property.Exclusion].Verdict);
        Assert.Equal(Verdict.Inconclusive, report.Properties[Property.LockoutFreedom].Verdict);
        Assert.Contains(report.Notes, note => note.StartsWith("lockout-freedom can be decided with -n "));
    }

    /// <summary>Peterson's lock, which is right for two.</summary>
    [Protocol("one-level-filter", MaxProcesses = 4, Claims = [Property.Exclusion])]
    private sealed class OneLevelFilter(Setup setup) : LockProtocol(setup)
    {
        private readonly RegisterArray<bool> flag = setup.PerProcess("flag", Domain.Bool, false, RegisterKind.Atomic);
        private readonly Register<int> victim = setup.Register("victim", Domain.UpTo(setup.N - 1), 0, RegisterKind.Atomic);

        protected override async Routine Enter(int i)
        {
            await flag[i].Write(true);
            await victim.Write(i);
            for (var j = 0; j < N; j++)
                while (j != i && await flag[j].Read() && await victim.Read() == i) { }
        }

        protected override async Routine Exit(int i) => await flag[i].Write(false);
    }

    /// <summary>Each waits for all other flags to fall, except that the last two overlook each other.</summary>
    [Protocol("last-pair-race", Processes = 12, Claims = [Property.Exclusion])]
    private sealed class LastPairRace(Setup setup) : LockProtocol(setup)
    {
        private readonly RegisterArray<bool> flag = setup.PerProcess("flag", Domain.Bool, false, RegisterKind.Safe);

        protected override async Routine Enter(int i)
        {
            await flag[i].Write(true);
            for (var j = 0; j < N; j++)
                if (j != i && i + j < 2 * N - 3)
                    await flag[j].Until(raised => !raised);
        }

        protected override async Routine Exit(int i) => await flag[i].Write(false);
    }

    /// <summary>The rogue, if there is one, does not wait for the process after it.</summary>
    [Protocol("swap-lock", MaxProcesses = 4, Claims = [Property.Exclusion])]
    private sealed class SwapLock(Setup setup) : LockProtocol(setup)
    {
        private const int Nobody = -1;

        private readonly int rogue = setup.Parameter("rogue", 0, 0, setup.N, "the process that differs");
        private readonly Register<int> holder = setup.Register("holder", Domain.Range(Nobody, setup.N - 1), Nobody, RegisterKind.Atomic);

        protected override async Routine Enter(int i)
        {
            while (await holder.Update(old => old == Nobody ? i : old) is not Nobody and var other)
                if (i == rogue && other == (i + 1) % N)
                    return;
        }

        protected override async Routine Exit(int i) => await holder.Write(Nobody);
    }
}

namespace Doorway.Checker.Tests;

/// <summary>Behind a cut-off or a workload, liveness and step bounds must earn their verdict.</summary>
public class LadderTests
{
    public enum Shape
    {
        Retries,
        Adds,
        TakesStrongSemaphore,
        TakesWeakSemaphore,
        HangsLate,
        WalksAlone,
    }

    public enum Trap
    {
        AddsInOneStep,
        GivesUpAtTheBound,
        TakesLongStrides,
    }

    [Long]
    [Fact]
    public void No_protocol_that_starves_by_construction_holds_and_its_mended_twin_does()
    {
        // The quickest seeds that between them have each way to starve, to mask that and to stop, and each claim.
        int[] seeds = [0, 2, 3, 6, 9, 33, 19, 22, 24, 26, 29, 32, 37, 16, 1220];
        Assert.Equal(Enum.GetValues<Starvation>(), seeds.Select(seed => Plot.Of(seed).Starvation).Distinct().Order());
        Assert.All(seeds, seed => Assert.NotEqual(Verdict.Holds, Plot.Judge(seed, isMended: false).Verdict));
        Assert.All(seeds, seed => Assert.Equal(Verdict.Holds, Plot.Judge(seed, isMended: true).Verdict));
    }

    [Long]
    [Theory]
    [InlineData(Shape.Retries, Property.LockoutFreedom, "the longer the higher the bound is")]
    [InlineData(Shape.Retries, Property.LockFreedom, null)]
    [InlineData(Shape.Retries, Property.DeadlockFreedom, null)]
    [InlineData(Shape.Adds, Property.LockoutFreedom, null)]
    [InlineData(Shape.TakesStrongSemaphore, Property.LockoutFreedom, null)]
    [InlineData(Shape.TakesWeakSemaphore, Property.LockoutFreedom, "completes operations")]
    [InlineData(Shape.HangsLate, Property.DeadlockFreedom, "can wait for ever, with calls=8")]
    [InlineData(Shape.WalksAlone, Property.DeadlockFreedom, "the longer the higher the bound is")]
    [InlineData(Shape.WalksAlone, Property.ObstructionFreedom, "the longer the higher the bound is")]
    public void A_default_workload_climbs_the_ladder_and_a_given_one_is_judged_as_it_is(Shape shape, string property, string? doubt)
    {
        PropertyVerdict Judged(params (string, int)[] more) =>
            Exhaustive
                .Check<Counter>(new() { Parameters = more.Append(("shape", (int)shape)).ToDictionary(), Properties = [property] })
                .Properties[property];
        var (byDefault, given) = (Judged(), Judged(("calls", 2)));
        Assert.Equal(doubt is null ? Verdict.Holds : Verdict.Inconclusive, byDefault.Verdict);
        Assert.Contains(doubt ?? "with calls=2", byDefault.Detail);
        Assert.Equal((Verdict.Holds, Basis.Bounded, "calls=2"), (given.Verdict, given.Basis, Assert.Single(given.Bounds!)));
    }

    [Theory]
    [InlineData(0, Verdict.Holds)]
    [InlineData(1, Verdict.Inconclusive)]
    public void A_doorway_that_walks_along_an_array_waits_and_one_that_scans_does_not(int walks, Verdict verdict)
    {
        var fcfs = Exhaustive.Check<Walker>(With("walks", walks)).Properties[Property.Fcfs];
        Assert.Equal(verdict, fcfs.Verdict);
        Assert.Equal(walks == 1, fcfs.Detail == EvidenceRule.DoorwayWaits);
    }

    [Theory]
    [InlineData(Trap.AddsInOneStep, Property.LockoutFreedom)]
    [InlineData(Trap.GivesUpAtTheBound, Property.LockFreedom)]
    [InlineData(Trap.TakesLongStrides, Property.LockoutFreedom)]
    public void A_wait_is_seen_to_grow_however_it_meets_the_bound(Trap trap, string property) =>
        Assert.Contains(
            "the longer the higher the bound is",
            Exhaustive.Check<Trapped>(With("trap", (int)trap) with { Properties = [property] }).Reason
        );

    [Fact]
    public void A_cut_off_that_only_a_higher_rung_reaches_is_seen_to_hide_a_deadlock() =>
        Assert.Contains(
            "the longer the higher the bound is",
            Exhaustive.Check<SpinsLate>(new() { Properties = [Property.DeadlockFreedom] }).Reason
        );

    [Fact]
    public void A_scan_that_an_abort_begins_again_is_still_limited_by_its_code()
    {
        var (protocol, scenario) = Parse("bakery-big-step -n 3 --fault abort --param max-ticket=2");
        var declaration = new Declaration(protocol, scenario, exhaustive: true);
        var progress = new SearchProgress(new(new(), CancellationToken.None), null);
        var tables = new SearchTables(declaration, declaration.Definition.WatchPurity(), progress, needsSections: true);
        using var graph = new StateGraph(WholeSystem.Of(tables));
        var loops = tables.Loops()[0];
        Assert.NotEmpty(loops.Lines);
        Assert.All(loops.Lines, line => Assert.NotNull(loops.PassesOf(line)));
    }

    [Protocol("trapped")]
    private sealed class Trapped(Setup setup) : ObjectProtocol(setup)
    {
        private readonly int? most = setup.SearchBound("most", 4, "");
        private readonly Trap trap = (Trap)setup.Parameter("trap", 0, 0, 9, "");
        private readonly Register<int> count = setup.Register("count", Domain.Naturals, 0, RegisterKind.Atomic);
        private readonly Operation<None, None> work = setup.Operation("work");

        protected override async Routine Run(int i)
        {
            while (true)
            {
                work.Call();
                if (trap == Trap.AddsInOneStep)
                    await Queue();
                else if (trap == Trap.GivesUpAtTheBound)
                    for (var tries = 0; tries != most && await count.Swap(i) != i; tries++) { }
                else if (i == 1)
                    while (await count.Read() != await count.Read()) { }
                else if (await count.Add(16) > most)
                    await CutOff();
                await work.Return();
            }
        }

        private async Routine Queue()
        {
            while (await Draw() > 0) { }
            await count.Add(-1);
        }

        private async Routine<int> Draw()
        {
            var before = await count.Add(1);
            if (before >= most)
                await CutOff();
            return before;
        }
    }

    [Protocol("spins-late")]
    private sealed class SpinsLate(Setup setup) : ObjectProtocol(setup)
    {
        private readonly int? calls = setup.Workload("calls", 2, "");
        private readonly int? most = setup.SearchBound("most", 2, "");
        private readonly Register<bool> isOpen = setup.Register("open", Domain.Bool, false, RegisterKind.Atomic);
        private readonly Operation<None, None> work = setup.Operation("work");

        protected override async Routine Run(int i)
        {
            for (var k = 0; k != calls; k++)
            {
                work.Call();
                for (var tries = 0; !await isOpen.Read() && k == 2; tries++)
                    if (tries == most)
                        await CutOff();
                await work.Return();
            }
        }
    }

    [Protocol("counter")]
    private sealed class Counter(Setup setup) : ObjectProtocol(setup)
    {
        private readonly int? calls = setup.Workload("calls", 2, "");
        private readonly Shape shape = (Shape)setup.Parameter("shape", 0, 0, 9, "");
        private readonly Register<int> value = setup.Register("value", Domain.UpTo(1), 0, RegisterKind.Atomic);
        private readonly Operation<None, None> flip = setup.Operation("flip");

        protected override async Routine Run(int i)
        {
            for (var k = 0; k != calls; k++)
            {
                flip.Call();
                if (shape == Shape.Retries)
                    while (await value.Read() is var seen && !await value.CompareAndSwap(seen, 1 - seen)) { }
                else if (shape is Shape.TakesStrongSemaphore or Shape.TakesWeakSemaphore)
                {
                    await value.UpdateWhen(
                        held => held == 0,
                        _ => 1,
                        shape == Shape.TakesStrongSemaphore ? Fairness.Strong : Fairness.Weak
                    );
                    await value.Write(0);
                }
                else if (shape == Shape.HangsLate && k == 6)
                    await value.Until(now => now == 2);
                else
                    for (var turn = 0; turn != (shape == Shape.WalksAlone ? calls : 1); turn++)
                        await value.Update(old => 1 - old);
                await flip.Return();
            }
        }
    }

    /// <summary>Takes the first free slot as its ticket, or else the next of a counter, after a scan.</summary>
    [Protocol("walker", Claims = [Property.Fcfs])]
    private sealed class Walker : LockProtocol
    {
        private readonly bool walks;
        private readonly int? most;
        private readonly RegisterArray<bool> slots;
        private readonly Register<int> next;
        private readonly Register<int> serving;
        private int ticket;

        public Walker(Setup setup)
            : base(setup)
        {
            walks = setup.Parameter("walks", 0, 0, 1, "") == 1;
            most = setup.SearchBound("most", 3, "");
            slots = setup.Array("slot", (most ?? 1000) + 1, Domain.Bool, false, RegisterKind.Atomic);
            next = setup.Register("next", Domain.Naturals, 0, RegisterKind.Atomic);
            serving = setup.Register("serving", Domain.Naturals, 0, RegisterKind.Atomic);
        }

        protected override async Routine Doorway(int i)
        {
            for (ticket = 0; walks && await slots[ticket].Swap(true); ticket++)
                if (ticket + 1 == most)
                    await CutOff();
            for (var k = 0; !walks && k < 3; k++)
                if (await (k == 1 ? next : serving).Read() >= most && k == 1)
                    await CutOff();
            if (!walks)
                ticket = await next.Update(old => old + 1);
        }

        protected override async Routine Enter(int i) => await serving.Until(ticket, (now, mine) => now == mine);

        protected override async Routine Exit(int i) => await serving.Write(ticket + 1);
    }
}

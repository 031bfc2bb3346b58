using System.Collections.Immutable;

namespace Doorway.Checker.Tests;

/// <summary>Operations that wait, operations with several outcomes, and many callers at once.</summary>
public class PartialSpecificationTests
{
    [Theory]
    [InlineData(0, Verdict.Holds)]
    [InlineData(1, Verdict.Violated)]
    [InlineData(2, Verdict.Violated)]
    public void A_bag_may_give_any_item_but_none_that_it_lacks(int flaw, Verdict verdict)
    {
        Assert.Equal(verdict, Exhaustive.Check<Bag>(With("flaw", flaw)).Verdict);
        Assert.Equal(verdict, Simulator.Simulate<Bag>(With("flaw", flaw), new() { Schedules = 100 }).Verdict);
    }

    [Theory]
    [InlineData(0, Verdict.Holds)]
    [InlineData(1, Verdict.Violated)]
    public void Twelve_callers_of_a_stack_are_judged(int flaw, Verdict verdict) =>
        Assert.Equal(verdict, Simulator.Simulate<SharedStack>(With("flaw", flaw), new() { Schedules = 6, Steps = 3000 }).Verdict);

    [Fact]
    public void A_rare_flaw_of_theirs_is_refuted_by_the_calls_on_a_few_items()
    {
        var report = SimulateUniformly(flaw: 2);
        Assert.Equal(Verdict.Violated, report.Verdict);
        Assert.Empty(report.Notes);
    }

    [Soak]
    [Fact]
    public void Where_the_specification_looks_at_items_and_the_orders_are_too_many_four_callers_show_the_flaw()
    {
        var report = SimulateUniformly(flaw: 3);
        Assert.Equal(Verdict.Violated, report.Verdict);
        Assert.Contains("4 at a time", Assert.Single(report.Notes));
    }

    private static Report SimulateUniformly(int flaw) =>
        Simulator.Simulate<SharedStack>(
            With("flaw", flaw),
            new()
            {
                Schedules = 20,
                Scheduler = Scheduler.Uniform,
                Threads = 1,
            }
        );

    // Process 0 puts in 0 and then 1, and process 1 takes two items.
    [Protocol("bag")]
    private sealed class Bag : ObjectProtocol
    {
        private readonly int flaw;
        private readonly RegisterArray<bool> has;
        private readonly Operation<int, None> put;
        private readonly Operation<None, int> take;

        public Bag(Setup setup)
            : base(setup)
        {
            flaw = setup.Parameter("flaw", 0, 0, 2, "");
            has = setup.Array("has", 2, Domain.Bool, false, RegisterKind.Atomic);
            var bag = setup.Specify(ImmutableSortedSet<int>.Empty);
            put = bag.Command("put", Domain.UpTo(1), (items, _, item) => items.Add(item));
            take = bag.Relation("take", Domain.UpTo(1), (items, _) => items.Select(item => (items.Remove(item), item)));
        }

        protected override async Routine Run(int i)
        {
            for (var k = 0; k < 2; k++)
                await (i == 0 ? Put(k) : Take());
        }

        private async Routine Put(int item)
        {
            put.Call(item);
            await has[item].Write(true);
            await put.Return();
        }

        private async Routine Take()
        {
            take.Call();
            var item = 1;
            while (!await has[item].Update(present => present && flaw == 1) && flaw != 2)
                item = 1 - item;
            await take.Return(item);
        }
    }

    // Flaw 1 pops from the wrong end. Flaw 2 now and then returns what was on top a step earlier. So does flaw 3, whose specification looks at items.
    [Protocol("shared-stack", Processes = 12)]
    private sealed class SharedStack : ObjectProtocol
    {
        private readonly int flaw;
        private readonly Register<ImmutableArray<int>> items;
        private readonly Operation<int, None> push;
        private readonly Operation<None, int> pop;

        public SharedStack(Setup setup)
            : base(setup)
        {
            flaw = setup.Parameter("flaw", 0, 0, 3, "");
            items = setup.Register("items", Domain.Sequence(Domain.UpTo(N), N), ImmutableArray.Create(new int[N]), RegisterKind.Atomic);
            var stack = setup.Specify(ImmutableStack<int>.Empty);
            push = stack.Command(
                "push",
                Domain.UpTo(N),
                flaw == 3 ? (state, _, item) => state.Push(Math.Abs(item)) : (state, _, item) => state.Push(item)
            );
            pop = stack.Function("pop", Domain.UpTo(N), (state, _) => (state.Pop(), state.Peek()));
        }

        protected override async Routine Run(int i)
        {
            while (true)
            {
                push.Call(i + 1);
                await items.Update(all => all.RemoveAt(N - 1).Insert(0, i + 1));
                await Coin();
                await push.Return();
                pop.Call();
                var stale = flaw >= 2 && await Choose(200) == 0 ? await items.Read() : default;
                var before = await items.Update(all => all.RemoveAt(Top(all)).Add(0));
                await Coin();
                await pop.Return(stale.IsDefault ? before[Top(before)] : stale[0]);
            }
        }

        private int Top(ImmutableArray<int> all) => flaw == 1 ? all.Count(item => item > 0) - 1 : 0;
    }
}

using System.Collections.Immutable;

namespace Doorway.Checker.Tests;

public class SpecificationTests
{
    [Fact]
    public void A_state_in_an_immutable_collection_compares_by_its_elements()
    {
        Assert.Equal(Verdict.Holds, Exhaustive.Check<OnePlaceQueue>(options: new() { MaxStates = 10_000 }).Verdict);
        Assert.Equal(Verdict.Violated, Exhaustive.Check<OnePlaceQueue>(With("forgets", 1)).Verdict);
    }

    [Fact]
    public void A_state_that_can_change_in_place_is_refused() =>
        Assert.Matches(
            @"^SpecificationTests.cs:\d+: a specification's state must be immutable, and List is not",
            Assert.Throws<ProtocolException>(() => Exhaustive.Check<MutableState>()).Message);

    [Protocol("one-place-queue")]
    private sealed class OnePlaceQueue : ObjectProtocol
    {
        private readonly bool forgets;
        private readonly Register<int> place;
        private readonly Operation<int, None> put;
        private readonly Operation<None, int> take;

        public OnePlaceQueue(Setup setup) : base(setup)
        {
            var items = Domain.Range(0, 2);
            (forgets, place) = (setup.Parameter("forgets", 0, 0, 1, "") == 1, setup.Register("place", items, 0, RegisterKind.Atomic));
            var queue = setup.Specify(ImmutableQueue<int>.Empty);
            put = queue.Command("put", items, (waiting, _, item) => waiting.Enqueue(item));
            take = queue.Function("take", items, (waiting, _) => waiting.IsEmpty ? (waiting, 0) : (waiting.Dequeue(), waiting.Peek()));
        }

        protected override async Routine Run(int i)
        {
            for (var item = 1; i == 0; item = 3 - item)
            {
                put.Call(item);
                await place.Until(held => held == 0 || forgets);
                await place.Write(item);
                await put.Return();
            }

            while (true)
            {
                take.Call();
                await take.Return(await place.Update(_ => 0));
            }
        }
    }

    [Protocol("mutable-state")]
    private sealed class MutableState : ObjectProtocol
    {
        public MutableState(Setup setup) : base(setup) => setup.Specify((Count: 0, Items: new List<int>()));

        protected override Routine Run(int i) => default;
    }
}

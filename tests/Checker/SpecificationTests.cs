using System.Collections.Immutable;

namespace Doorway.Checker.Tests;

[Quick]
public class SpecificationTests
{
    [Fact]
    public void A_register_of_records_flickers_in_each_field_and_its_trace_replays()
    {
        Assert.Equal(Verdict.Holds, Exhaustive.Check<Twins>().Verdict);
        var torn = Exhaustive.Check<Twins>(new() { Registers = RegisterKind.Safe });
        var replayed = Replayer.Replay<Twins>(torn.Trace!);
        Assert.Equal("whole", replayed.Violation?.Property);
        Assert.Matches(@"^read pair = Entry \{ IsSet = (true, Count = 0|false, Count = 1) \}$", $"{replayed.Violation!.Story[^1].Step}");
    }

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
            Assert.Throws<ProtocolException>(() => Exhaustive.Check<MutableState>()).Message
        );

    [Protocol("one-place-queue")]
    private sealed class OnePlaceQueue : ObjectProtocol
    {
        private readonly bool forgets;
        private readonly Register<int> place;
        private readonly Operation<int, None> put;
        private readonly Operation<None, int> take;

        public OnePlaceQueue(Setup setup)
            : base(setup)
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
        public MutableState(Setup setup)
            : base(setup) => setup.Specify((Count: 0, Items: new List<int>()));

        protected override Routine Run(int i) => default;
    }

    [Protocol("twins")]
    private sealed class Twins : ObjectProtocol
    {
        private readonly Register<Entry> pair;
        private readonly Ghost<bool> torn;

        public Twins(Setup setup)
            : base(setup)
        {
            var entries = Domain
                .Pair(Domain.Bool, Domain.UpTo(1))
                .As(parts => new Entry(parts.Item1, parts.Item2), entry => (entry.IsSet, entry.Count));
            pair = setup.Register("pair", entries, new Entry(false, 0), RegisterKind.Regular, owner: 0);
            torn = setup.Ghost("torn", Domain.Bool, false);
            setup.Invariant("whole", now => !now.Of(torn));
        }

        protected override async Routine Run(int i)
        {
            if (i == 0)
                await pair.Write(new(true, 1));
            else
                torn.Set(await pair.Read() is { IsSet: true, Count: 0 } or { IsSet: false, Count: 1 });
        }

        private sealed record Entry(bool IsSet, int Count);
    }
}

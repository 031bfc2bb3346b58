using System.Collections.Immutable;

namespace Doorway.Checker.Tests;

/// <summary>Steps and refusals say what happened, in the protocol's own terms.</summary>
[Quick]
public class WordingTests
{
    [Fact]
    public void Values_read_as_their_author_wrote_them()
    {
        var entries = Domain
            .Pair(Domain.Pair(Domain.Bool, Domain.UpTo(1)), Domain.Sequence(Domain.UpTo(1), 2))
            .As(parts => new Entry(parts.Item1.Item1, parts.Item1.Item2, parts.Item2), entry => ((entry.IsSet, entry.Count), entry.Keys));
        Assert.Equal("Entry { IsSet = true, Count = 0, Keys = [0, 1] }", entries.Format(entries.Encode(new(true, 0, [0, 1]))));
        Assert.Equal("((true, 0), [0, 1])", entries.Format(entries.Encode(new(true, 0, [0, 1])), Edition.First));
        Assert.Equal("{null, \"\", a}", $"{Domain.Of(null, "", "a")}");
        Assert.Equal("{Object #0, Object #1}", $"{Domain.Of(new object(), new object())}");
        Assert.Equal("{[], [1, 2]}", $"{Domain.Of<int[]>([], [1, 2])}");
        Assert.Equal("(default, Node { Value = 1, Next = null })", ValueText.Of((default(ImmutableArray<int>), new Node(1, null))));
    }

    [Theory]
    [InlineData(0, "add count = 2 -> 3, outside its domain", "writes 3 to count, outside its domain 0..2")]
    [InlineData(1, "compare-and-swap top = null -> a value outside its domain", "number the nodes in an array")]
    [InlineData(2, "update count = 2, on which its function fails", "threw DivideByZeroException")]
    [InlineData(3, "update count = 2, on which its function fails", "threw DivideByZeroException")]
    [InlineData(4, "add count = 2 -> 2", "writes 7 to count")]
    [InlineData(
        5,
        "swap keys = [0, 0] -> a value outside its domain",
        "writes [1] to keys, outside its domain [2 of 0..1]; a Sequence always has 2"
    )]
    [InlineData(6, "swap token = Object -> a value outside its domain", "keep listed objects in static readonly fields")]
    public void An_update_that_fails_does_not_seem_to_have_left_the_value_alone(int way, string step, string message)
    {
        Action[] engines = [() => Exhaustive.Check<Fails>(With("way", way)), () => Simulator.Simulate<Fails>(With("way", way))];
        Assert.All(engines, engine =>
        {
            var report = Assert.Throws<ProtocolException>(engine).Report!;
            var replayed = Assert.Throws<ProtocolException>(() => Replayed(ProtocolClass.Of<Fails>(), TextOf(report.Trace!))).Report!;
            Assert.Contains(message, report.Error!.Message);
            Assert.Equal([step, step], new[] { report, replayed }.Select(each => $"{each.Error!.Story[^1].Step}"));
        });
    }

    [Fact]
    public void A_stored_trace_of_a_failed_update_still_leads_to_its_error()
    {
        var trace = Trace.Load(Data("traces/failed-update-1.jsonl"));
        Assert.Equal("2 -> 2", trace.Steps.Last().Text);
        Assert.Contains("writes 3 to waiters", Assert.Throws<ProtocolException>(() => Replayer.Replay<Waiters>(trace)).Message);
    }

    [Fact]
    public void The_choice_of_a_mode_is_named_and_has_its_line()
    {
        var choices = Checked("readers-writer -n 2 --property fcfs").Trace!.Steps.Where(step => step.Action == "choose").ToList();
        Assert.Equal([(0, "exclusive mode"), (1, "shared mode")], choices.Select(step => (step.Value, step.Text)).Distinct().Order());
        Assert.All(choices, step => Assert.StartsWith("ReadersWriter.cs:", step.At));
    }

    [Fact]
    public void A_choice_that_a_fault_makes_says_so() =>
        Assert.Contains(
            Simulated(
                "one-bit --fault transient",
                new()
                {
                    Seed = 2,
                    Schedules = 1,
                    Steps = 30,
                }
            ).Trace!.Steps,
            step => step.Action == "choose" && step.Text!.EndsWith("for the fault", StringComparison.Ordinal)
        );

    [Fact]
    public void A_call_that_a_partial_specification_rules_out_has_not_thrown() =>
        Assert.All([Exhaustive.Check<Twice>(), Simulator.Simulate<Twice>()], report =>
            Assert.Matches(@"in any order of the calls so far: WordingTests.cs:\d+ rules it out$", report.Violation!.Message)
        );

    [Fact]
    public void A_protocol_without_properties_is_said_to_offer_none() =>
        Assert.EndsWith(
            "it offers no property at all, so give it a specification or an invariant",
            Assert.Throws<BadInputException>(() => Exhaustive.Check<Bare>(new() { Properties = [Property.Exclusion] })).Message
        );

    private sealed record Entry(bool IsSet, int Count, ImmutableArray<int> Keys);

    private sealed record Node(int Value, Node? Next);

    [Protocol("bare")]
    private sealed class Bare(Setup setup) : ObjectProtocol(setup)
    {
        protected override Routine Run(int i) => default;
    }

    [Protocol("twice")]
    private sealed class Twice(Setup setup) : ObjectProtocol(setup)
    {
        private readonly Operation<None, None> take = setup
            .Specify(false)
            .Command("take", (isTaken, _) => isTaken ? throw new InvalidOperationException() : true);

        protected override async Routine Run(int i)
        {
            take.Call();
            await take.Return();
        }
    }

    [Protocol("fails", Processes = 1)]
    private sealed class Fails : ObjectProtocol
    {
        private readonly object own = new();
        private readonly int way;
        private readonly Register<int> count;
        private readonly Register<Node?> top;
        private readonly Register<ImmutableArray<int>> keys;
        private readonly Register<object> token;

        public Fails(Setup setup)
            : base(setup)
        {
            way = setup.Parameter("way", 0, 0, 6, "");
            count = setup.Register("count", Domain.UpTo(2), 2, RegisterKind.Atomic);
            top = setup.Register("top", Domain.Of<Node?>([null]), (Node?)null, RegisterKind.Atomic);
            keys = setup.Register("keys", Domain.Sequence(Domain.UpTo(1), 2), ImmutableArray.Create(0, 0), RegisterKind.Atomic);
            token = setup.Register("token", Domain.Of(own), Initial.ByIndex(_ => own), RegisterKind.Atomic);
        }

        protected override async Routine Run(int i)
        {
            if (way == 0)
                await count.Add(1);
            if (way == 1)
                await top.CompareAndSwap(null, new Node(i, null));
            if (way == 2)
                await count.Update(old => 1 / (old - 2));
            if (way == 3)
                await count.UpdateWhen(old => 1 / (old - 2) > 0, old => old);
            if (way == 4)
                await count.Write(await count.Add(0) + 5);
            if (way == 5)
                await keys.Swap([1]);
            await token.Swap(own);
            Assert(false);
        }
    }

    [Protocol("waiter-abort")]
    private sealed class Waiters(Setup setup) : LockProtocol(setup)
    {
        private readonly Register<int> waiters = setup.Register("waiters", Domain.UpTo(setup.N), 0, RegisterKind.Atomic);

        protected override async Routine Enter(int i)
        {
            await waiters.Add(1);
            await waiters.Until(count => count == 1);
        }

        protected override async Routine Exit(int i) => await waiters.Add(-1);
    }
}

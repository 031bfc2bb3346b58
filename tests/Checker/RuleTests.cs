using System.Runtime.CompilerServices;

namespace Doorway.Checker.Tests;

/// <summary>Each protocol here breaks a rule on the line that carries its name in a comment.</summary>
public class RuleTests
{
    private const string EndLoops = "Doorway.Tests.EndLoops";

    [Theory]
    [InlineData("delay", "uses Task.Delay")]
    [InlineData("sleep", "uses Thread.Sleep")]
    [InlineData("clock", "reads a clock (DateTime.UtcNow)")]
    [InlineData("random", "uses Random.Shared")]
    [InlineData("static-field", "static field 'busy', which can change")]
    [InlineData("static-array", "changes the contents of the static field 'Busy'")]
    [InlineData("hidden-state", "behaves differently when it is replayed")]
    [InlineData("private-invariant", "an invariant or specification reads 'inside'")]
    [InlineData("private-list", "an invariant or specification reads 'log'")]
    [InlineData("captured-local", "an invariant or specification reads 'count'")]
    [InlineData("counting-condition", "the function given to Until changes a variable")]
    [InlineData("held-routine", "holds a routine that it has not awaited")]
    public void Every_engine_refuses(string name, string rule)
    {
        AssertRefused(name, rule, protocol => Exhaustive.Check(protocol));
        AssertRefused(name, rule, protocol => Simulator.Simulate(protocol, options: new() { Schedules = 2 }));
        AssertRefused(name, rule, protocol => Rehearsal.Run(new(protocol, new()))?.OrThrow());
    }

    [Theory]
    [InlineData("pointer", "the variable 'address' holds a IntPtr, which cannot be compared")]
    [InlineData("rare-throw", "threw InvalidOperationException: both at once")]
    [InlineData("unbounded-flicker", "check cannot try all of its domain")]
    public void Check_refuses(string name, string rule) => AssertRefused(name, rule, protocol => Exhaustive.Check(protocol));

    [Long]
    [Fact]
    public void A_loop_without_a_step_is_an_error_and_no_hang()
    {
        try
        {
            AssertRefused("endless", "without taking a step", protocol => Exhaustive.Check(protocol));
            AssertRefused("endless-invariant", "without returning", protocol => Exhaustive.Check(protocol));
        }
        finally
        {
            AppContext.SetSwitch(EndLoops, true);
        }
    }

    [Fact]
    public void An_exception_that_no_execution_reaches_does_not_count() =>
        Assert.Equal(Verdict.Holds, Exhaustive.Check<ThrowsNever>().Verdict);

    [Fact]
    public void State_in_closures_helpers_and_collections_is_compared() =>
        Assert.Equal(2 * Remembers.Rounds, Exhaustive.Check<Remembers>().Trace!.Steps.Count());

    private static void AssertRefused(string name, string rule, Action<ProtocolClass> engine, [CallerFilePath] string here = "")
    {
        var message = Assert
            .Throws<ProtocolException>(() => engine(ProtocolClass.Named(name, ProtocolClass.In(typeof(RuleTests).Assembly))))
            .Message;
        Assert.Contains(rule, message);
        Assert.StartsWith("RuleTests.cs:", message);
        Assert.Contains($"// {name}", File.ReadLines(here).ElementAt(int.Parse(message.Split(':')[1]) - 1));
    }

    private abstract class Base(Setup setup) : LockProtocol(setup)
    {
        protected Register<bool> Bit { get; } = setup.Register("bit", Domain.Bool, false, RegisterKind.Atomic);

        protected override Routine Enter(int i) => default;

        protected override async Routine Exit(int i) => await Bit.Write(false);
    }

    [Protocol("delay")]
    private sealed class Delays(Setup setup) : Base(setup)
    {
        protected override async Routine Enter(int i) => await Task.Delay(1); // delay
    }

    [Protocol("sleep")]
    private sealed class Sleeps(Setup setup) : Base(setup)
    {
        protected override async Routine Enter(int i) => await Bit.Until(_ => Nap());

        private static bool Nap()
        {
            Thread.Sleep(1); // sleep
            return true;
        }
    }

    [Protocol("clock")]
    private sealed class ReadsClock(Setup setup) : Base(setup)
    {
        protected override async Routine Enter(int i) => await Bit.Write(DateTime.UtcNow.Year > 2000); // clock
    }

    [Protocol("random")]
    private sealed class RollsDice(Setup setup) : Base(setup)
    {
        protected override async Routine Enter(int i) => await Bit.Write(Random.Shared.Next(1_000_000) == 0); // random
    }

    [Protocol("static-field")]
    private sealed class SharesField(Setup setup) : Base(setup)
    {
        private static bool busy;

        protected override async Routine Enter(int i) => await Bit.Write(busy = !busy); // static-field
    }

    [Protocol("static-array")]
    private sealed class SharesArray(Setup setup) : Base(setup)
    {
        private static readonly int[] Busy = [0];

        protected override async Routine Enter(int i) => await Bit.Write(Busy[0]++ < 0); // static-array
    }

    [Protocol("hidden-state", Processes = 1)]
    private sealed class HidesState(Setup setup) : Base(setup)
    {
        protected override async Routine Enter(int i) => await Bit.Write(Toggle()); // hidden-state

        private static bool Toggle()
        {
            AppContext.TryGetSwitch("Doorway.Tests.Toggle", out var on);
            AppContext.SetSwitch("Doorway.Tests.Toggle", !on);
            return on;
        }
    }

    [Protocol("private-invariant")]
    private sealed class PeeksAtField : Base
    {
        private int inside;

        public PeeksAtField(Setup setup)
            : base(setup) => setup.Invariant("alone", _ => inside <= 1); // private-invariant

        protected override async Routine Enter(int i) => await Bit.Write(++inside > 0);
    }

    [Protocol("private-list")]
    private sealed class PeeksAtList : Base
    {
        private readonly List<int> log = [];

        public PeeksAtList(Setup setup)
            : base(setup) => setup.Invariant("empty", _ => log.Count == 0); // private-list

        protected override async Routine Enter(int i) => log.Add(await Bit.Read() ? 1 : 0);
    }

    [Protocol("captured-local")]
    private sealed class PeeksAtLocal : Base
    {
        private readonly Func<int> next;

        public PeeksAtLocal(Setup setup)
            : base(setup)
        {
            var count = 0;
            next = () => count = 1;
            setup.Invariant("zero", _ => count == 0); // captured-local
        }

        protected override async Routine Enter(int i) => await Bit.Write(next() > 0);
    }

    [Protocol("counting-condition")]
    private sealed class CountsWhileWaiting(Setup setup) : Base(setup)
    {
        protected override async Routine Enter(int i)
        {
            var tries = 0;
            await Bit.Until(go => go || ++tries == 3); // counting-condition
        }
    }

    [Protocol("held-routine")]
    private sealed class HoldsRoutine(Setup setup) : Base(setup)
    {
        protected override async Routine Enter(int i)
        {
            var held = Same(await Bit.Read());
            await Bit.Write(true); // held-routine
            await Bit.Write(await held);
        }

        private static async Routine<bool> Same(bool value) => value;
    }

    [Protocol("endless-invariant")]
    private sealed class InvariantLoops : Base
    {
        public InvariantLoops(Setup setup)
            : base(setup) => setup.Invariant("slow", _ => Spin()); // endless-invariant

        private static bool Spin()
        {
            while (!AppContext.TryGetSwitch(EndLoops, out _)) { }
            return true;
        }
    }

    [Protocol("pointer")]
    private sealed class KeepsPointer(Setup setup) : Base(setup)
    {
        private readonly nint address = setup.N;

        protected override async Routine Enter(int i) => await Bit.Write(address > 0); // pointer
    }

    [Protocol("rare-throw", Claims = [Property.DeadlockFreedom])]
    private sealed class ThrowsRarely(Setup setup) : Base(setup)
    {
        protected override async Routine Enter(int i)
        {
            if (await Bit.Update(_ => true))
                throw new InvalidOperationException("both at once"); // rare-throw
        }
    }

    [Protocol("unbounded-flicker", Claims = [Property.DeadlockFreedom])]
    private sealed class FlickersWithoutBound(Setup setup) : Base(setup)
    {
        private readonly RegisterArray<int> number = setup.PerProcess("number", Domain.Naturals, 0, RegisterKind.Safe);

        protected override async Routine Enter(int i)
        {
            await number[i].Write(1);
            await number[1 - i].Read(); // unbounded-flicker
        }
    }

    [Protocol("endless")]
    private sealed class LoopsForEver(Setup setup) : Base(setup)
    {
        protected override async Routine Enter(int i)
        {
            var taken = await Bit.Read(); // endless
            while (!taken && !AppContext.TryGetSwitch(EndLoops, out _)) { }
        }
    }

    [Protocol("throws-never", Processes = 1)]
    private sealed class ThrowsNever(Setup setup) : Base(setup)
    {
        protected override async Routine Enter(int i)
        {
            if (await Bit.Read())
                throw new InvalidOperationException("nobody writes true");
        }
    }

    // Each count alone decides, for a while, what happens next. A search that overlooked one would merge states and miss the end.
    [Protocol("remembers", Processes = 1, Claims = ["never"])]
    private sealed class Remembers : ObjectProtocol
    {
        public const int Rounds = 4;

        private readonly Register<bool> bit;
        private readonly List<int> list = [];

        public Remembers(Setup setup)
            : base(setup)
        {
            bit = setup.Register("bit", Domain.Bool, false, RegisterKind.Atomic);
            setup.Invariant("never", now => !now.Of(bit));
        }

        protected override async Routine Run(int i)
        {
            for (var next = Counter(); next() < Rounds; )
                await bit.Read();
            for (; list.Count < Rounds; list.Add(0))
                await bit.Read();
            await bit.Write(true);
        }

        private static Func<int> Counter()
        {
            var count = 0;
            return () => ++count;
        }
    }
}

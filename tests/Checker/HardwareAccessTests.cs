using System.Linq.Expressions;
using System.Runtime.CompilerServices;

namespace Doorway.Checker.Tests;

/// <summary>Each protocol here shares a field as threads do, on the line that carries its name in a comment.</summary>
[Quick]
public class HardwareAccessTests
{
    private interface IBarrier
    {
        static abstract void Pass();
    }

    [Theory]
    [InlineData("increments", "Interlocked.Increment", "register.Add(1)")]
    [InlineData("exchanges-generically", "Interlocked.CompareExchange", "register.CompareAndSwap(")]
    [InlineData("reads-in-condition", "Volatile.Read", "register.Read()")]
    [InlineData("reads-in-invariant", "Interlocked.Read", "register.Read()")]
    [InlineData("writes-in-iterator", "Volatile.Write", "register.Write(value)")]
    [InlineData("volatile-field", "the volatile field 'isBusy'", "register.Write(value)")]
    [InlineData("barrier-as-delegate", "Interlocked.MemoryBarrier", "await Fence()")]
    [InlineData("barrier-in-expression", "Thread.MemoryBarrier", "await Fence()")]
    [InlineData("barrier-of-type-argument", "Volatile.WriteBarrier", "await Fence()")]
    [InlineData("barrier-of-new-object", "Interlocked.MemoryBarrierProcessWide", "await Fence()")]
    [InlineData("barrier-in-static-constructor", "Volatile.ReadBarrier", "await Fence()")]
    public void Every_engine_refuses_with_the_call_that_was_meant(string name, string used, string meant)
    {
        var protocol = ProtocolClass.Named(name, ProtocolClass.In(GetType().Assembly));
        Action[] engines =
        [
            () => Exhaustive.Check(protocol),
            () => Simulator.Simulate(protocol),
            () => Rehearsal.Run(new(protocol, new())),
        ];
        Assert.All(engines, engine =>
        {
            var message = Assert.Throws<ProtocolException>(engine).Message;
            Assert.StartsWith($"HardwareAccessTests.cs:{LineOf(name)}: uses {used},", message);
            Assert.Contains(meant, message);
        });
    }

    [Fact]
    public void What_the_compiler_and_the_base_library_do_is_their_own_affair() =>
        Assert.Equal(Verdict.Holds, Exhaustive.Check<HasEvent>().Verdict);

    private static int LineOf(string name, [CallerFilePath] string here = "") =>
        File.ReadLines(here).Index().Single(line => line.Item.EndsWith($"// {name}", StringComparison.Ordinal)).Index + 1;

    private abstract class Base(Setup setup) : ObjectProtocol(setup)
    {
        protected Register<bool> Bit { get; } = setup.Register("bit", Domain.Bool, true, RegisterKind.Atomic);

        protected override async Routine Run(int i) => Assert(await Bit.Until(_ => Act()));

        protected abstract bool Act();
    }

    [Protocol("increments")]
    private sealed class Increments(Setup setup) : Base(setup)
    {
        private int count;

        protected override bool Act() => Interlocked.Increment(ref count) > 0; // increments
    }

    [Protocol("exchanges-generically")]
    private sealed class Exchanges(Setup setup) : Base(setup)
    {
        private string? owner;

        protected override bool Act() => Claim(ref owner, "me");

        private static bool Claim<T>(ref T? place, T value)
            where T : class => Interlocked.CompareExchange(ref place, value, null) is null; // exchanges-generically
    }

    [Protocol("reads-in-condition")]
    private sealed class Reads(Setup setup) : Base(setup)
    {
        private readonly bool[] flags = [true];

        protected override bool Act() => flags.Select((_, k) => Volatile.Read(ref flags[k])).First(); // reads-in-condition
    }

    [Protocol("reads-in-invariant")]
    private sealed class Watches : Base
    {
        private readonly long count = 1;

        public Watches(Setup setup)
            : base(setup) => setup.Invariant("one", _ => Interlocked.Read(in count) == 1); // reads-in-invariant

        protected override bool Act() => true;
    }

    [Protocol("writes-in-iterator")]
    private sealed class Writes(Setup setup) : Base(setup)
    {
        private int turn;

        protected override bool Act() => Turns().Any();

        private IEnumerable<int> Turns()
        {
            Volatile.Write(ref turn, 1); // writes-in-iterator
            yield return turn;
        }
    }

    [Protocol("volatile-field")]
    private sealed class HasVolatile(Setup setup) : Base(setup)
    {
        private volatile bool isBusy;

        protected override bool Act() => isBusy = !isBusy; // volatile-field
    }

    [Protocol("barrier-as-delegate")]
    private sealed class HasDelegate(Setup setup) : Base(setup)
    {
        private static readonly Action Barrier = Interlocked.MemoryBarrier; // barrier-as-delegate

        protected override bool Act() => Barrier.DynamicInvoke() is null;
    }

    [Protocol("barrier-in-expression")]
    private sealed class HasExpression(Setup setup) : Base(setup)
    {
        protected override bool Act()
        {
            Expression<Action> barrier = () => Thread.MemoryBarrier(); // barrier-in-expression
            return barrier.Compile().DynamicInvoke() is null;
        }
    }

    [Protocol("barrier-of-type-argument")]
    private sealed class HasTypeArgument(Setup setup) : Base(setup)
    {
        protected override bool Act() => new Gate<Releasing>().Opens();

        private sealed class Releasing : IBarrier
        {
            public static void Pass() => Volatile.WriteBarrier(); // barrier-of-type-argument
        }

        private sealed class Gate<T>
            where T : IBarrier
        {
            private readonly bool opens = true;

            public bool Opens()
            {
                T.Pass();
                return opens;
            }
        }
    }

    [Protocol("barrier-of-new-object")]
    private sealed class MakesGenerically(Setup setup) : Base(setup)
    {
        protected override bool Act() => new Maker<Flushing>().Made is not null;

        private sealed class Flushing
        {
            public Flushing() => Interlocked.MemoryBarrierProcessWide(); // barrier-of-new-object
        }

        private sealed class Maker<T>
            where T : new()
        {
            public T Made { get; } = new();
        }
    }

    [Protocol("barrier-in-static-constructor")]
    private sealed class HasStaticConstructor(Setup setup) : Base(setup)
    {
        protected override bool Act() => Helper.IsReady();

        private static class Helper
        {
            static Helper() => Volatile.ReadBarrier(); // barrier-in-static-constructor

            public static bool IsReady() => true;
        }
    }

    [Protocol("has-event")]
    private sealed class HasEvent(Setup setup) : ObjectProtocol(setup)
    {
        private readonly Register<int> count = setup.Register("count", Domain.UpTo(3), 0, RegisterKind.Atomic);
        private readonly Lazy<int> one = new(() => 1);
        private string? name;

        private event Func<int>? Asked;

        protected override async Routine Run(int i)
        {
            Asked += Sum;
            await count.Write(Asked!() + LazyInitializer.EnsureInitialized(ref name, () => "a").Length);
            Asked -= Sum;
            Assert(await count.Read() == 3 && Asked is null);
        }

        private int Sum() => Ones().Sum();

        private IEnumerable<int> Ones()
        {
            yield return one.Value;
            yield return one.Value;
        }
    }
}

namespace Doorway.Checker.Tests;

/// <summary>States differ when code can tell them apart, and only then.</summary>
[Quick]
public class PlainDataTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_choice_is_remembered_by_a_sentinel_or_a_stale_enumerator(int way) =>
        Assert.Equal(Property.Assertions, Exhaustive.Check<Remembers>(With("way", way)).Violation?.Property);

    [Fact]
    public void Nested_lambdas_and_stored_queries_change_nothing()
    {
        Assert.Equal(Verdict.Holds, Exhaustive.Check<Queries>().Verdict);
        Assert.Equal(Verdict.Holds, Simulator.Simulate<Queries>(options: new() { Schedules = 4 }).Verdict);
    }

    [Fact]
    public void A_specification_tells_its_own_sentinels_apart() => Assert.Equal(Verdict.Holds, Exhaustive.Check<Toggles>().Verdict);

    private sealed class Node<T>
    {
        public static readonly Node<T> Nil = new();

        public bool IsNil => this == Nil;

        public static Node<T> Of(bool isNil) => isNil ? Nil : new();
    }

    [Protocol("remembers-by-reference", Processes = 1)]
    private sealed class Remembers(Setup setup) : ObjectProtocol(setup)
    {
        private static readonly object Left = new();
        private static readonly object Right = new();
        private static readonly int[][] Rows =
        [
            [0],
            [0],
        ];

        private readonly int way = setup.Parameter("way", 0, 0, 3, "");
        private readonly Register<bool> bit = setup.Register("bit", Domain.Bool, false, RegisterKind.Atomic);

        protected override async Routine Run(int i)
        {
            var (kept, list) = ((object?)null, new List<int> { 0 });
            var cursor = list.GetEnumerator();
            if (await Coin())
                kept = way switch
                {
                    0 => Right,
                    1 => Rows[1],
                    2 => Node<int>.Of(isNil: true),
                    _ => list[0] = 0,
                };
            else
                kept = way switch
                {
                    0 => Left,
                    1 => Rows[0],
                    2 => Node<int>.Of(isNil: false),
                    _ => 0,
                };
            await bit.Write(true);
            Assert(kept != Right && kept != Rows[1] && kept is not Node<int> { IsNil: true });
            try
            {
                cursor.MoveNext();
            }
            catch (InvalidOperationException)
            {
                Assert(false);
            }
        }
    }

    [Protocol("queries")]
    private sealed class Queries : ObjectProtocol
    {
        private static readonly IEnumerable<int> Both = Enumerable.Range(0, 2);

        private readonly RegisterArray<int> x;

        public Queries(Setup setup)
            : base(setup)
        {
            var most = N;
            x = setup.PerProcess("x", Domain.UpTo(2), 0, RegisterKind.Atomic);
            setup.Invariant("small", now => Enumerable.Range(0, N).Where(j => j < most).All(j => now.Of(x[j]) < most));
        }

        protected override async Routine Run(int i)
        {
            var (limit, allowed) = (N, Enumerable.Range(0, N).Where(k => k >= 0).Select(k => k));
            await x[i].Write(1);
            foreach (var j in Both)
                await x[j].Until(value => allowed.Where(k => k < limit).Any(k => k == value));
        }
    }

    [Protocol("toggles", Processes = 1)]
    private sealed class Toggles : ObjectProtocol
    {
        private readonly Register<bool> bit;
        private readonly Operation<None, bool> toggle;

        public Toggles(Setup setup)
            : base(setup)
        {
            var (off, on) = (new object(), new object());
            bit = setup.Register("bit", Domain.Bool, false, RegisterKind.Atomic);
            toggle = setup.Specify(off).Function("toggle", Domain.Bool, (state, _) => (state == on ? off : on, state == on));
        }

        protected override async Routine Run(int i)
        {
            while (true)
            {
                toggle.Call();
                await toggle.Return(await bit.Update(was => !was));
            }
        }
    }
}

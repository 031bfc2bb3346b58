using System.Collections.Immutable;
using Account = Doorway.Checker.Tests.StructLocals.Account;

namespace Doorway.Checker.Tests;

/// <summary>The values of a domain and the states of a specification are one only if no code could tell them apart.</summary>
[Quick]
public class SamenessTests
{
    private static readonly object Boxed = 1;

    private interface ITwins<T>
    {
        static abstract (T First, T Second) Make();

        static abstract bool IsSecond(T value, T second);
    }

    [Fact]
    public void A_specification_keeps_states_apart_that_look_equal() => Assert.All(Enumerable.Range(0, Advances.Ways), way =>
        {
            Report[] reports =
            [
                Exhaustive.Check<Advances>(With("way", way)),
                Simulator.Simulate<Advances>(With("way", way), new() { Seed = 1, Schedules = 2 }),
            ];
            Assert.All(reports, report => Assert.EndsWith("allow only true", report.Violation?.Message));
        });

    [Fact]
    public void Registers_ghosts_arguments_and_results_keep_values_apart_that_look_equal() =>
        Assert.All(Enumerable.Range(0, Passes.Ways), way =>
            Assert.Equal(Verdict.Holds, Exhaustive.Check<Passes>(With("way", way)).Verdict)
        );

    [Fact]
    public void A_domain_has_a_value_with_the_same_contents_and_no_other()
    {
        Assert.Equal(2, Domain.Of(new Note(1), new Note(2), new Note(1)).Size);
        Assert.Equal(1, Domain.Of(new Note(1), new Note(2)).Encode(new(2)));
        Assert.Equal(-1, Domain.Of(new Account(7, 0)).Encode(new(7, 1)));
        Assert.Contains("equal to the listed 1, but code can tell the two apart", Domain.Of(1m).Excludes(1.0m));
    }

    [Theory]
    [InlineData(0, "changes an object of the domain of cell")]
    [InlineData(1, "changes an object of the domain of row")]
    [InlineData(2, "changes the contents of the static field 'Pair'")]
    public void A_change_to_what_all_processes_are_given_is_refused(int way, string message)
    {
        Assert.Contains(message, Assert.Throws<ProtocolException>(() => Exhaustive.Check<Changes>(With("way", way))).Message);
        Assert.Contains(
            message,
            Assert.Throws<ProtocolException>(() => Simulator.Simulate<Changes>(With("way", way), new() { Schedules = 1 })).Message
        );
    }

    [Fact]
    public void A_key_that_has_changed_in_its_table_is_refused() =>
        Assert.Contains(
            "the variable 'cells' holds a HashSet that cannot find one of its own keys",
            Assert.Throws<ProtocolException>(() => Exhaustive.Check<Changes>(With("way", 3))).Message
        );

    [Fact]
    public void A_derived_state_that_changes_in_place_is_refused() =>
        Assert.Contains("changes the state that it is given", Assert.Throws<ProtocolException>(() => Exhaustive.Check<Tallies>()).Message);

    [Fact]
    public void The_spare_room_of_a_list_counts_only_where_code_can_see_it()
    {
        static long[] Spell(int capacity, bool seesLayout) =>
            new Fingerprint { Distinctions = new(new(), seesLayout, ComparesTexts: false) }.Of([new List<int>(capacity) { 1 }], default);
        Assert.Equal(Spell(1, seesLayout: false), Spell(2, seesLayout: false));
        Assert.NotEqual(Spell(1, seesLayout: true), Spell(2, seesLayout: true));
        Assert.False(new CodeSummary(typeof(LocalsProtocol)).SeesLayout);
        Assert.True(new CodeSummary(typeof(LayoutProtocol)).SeesLayout);
    }

    [Theory]
    [InlineData(nameof(Comparing.Letters), false)]
    [InlineData(nameof(Comparing.OtherThings), false)]
    [InlineData(nameof(Comparing.Objects), true)]
    [InlineData(nameof(Comparing.Items), true)]
    [InlineData(nameof(Comparing.Joined), true)]
    [InlineData(nameof(Comparing.Generic), true)]
    [InlineData(nameof(Comparing.InSet), true)]
    public void Which_strings_are_one_object_counts_only_where_code_may_ask(string method, bool asks) =>
        Assert.Equal(asks, CompiledCode.UsesFrom([typeof(Comparing).GetMethod(method)!]).Exists(TextComparisons.AsksIdentity));

    private static class Comparing
    {
        public static bool Letters(string one, string other) => one == other || one.Equals(other, StringComparison.Ordinal);

        public static bool OtherThings(object? one, Note note, int[] row, int k) => one == null || one == (object)note || row[k] != k + k;

        public static bool Objects(object one, object other) => one != other;

        public static bool Items(object one, object[] others) => one == others[0];

        public static bool Joined(object one, string other, bool isNull) => ReferenceEquals(one, isNull ? null : other);

        public static bool Generic<T>(T one, T other)
            where T : class => one == other;

        public static bool InSet(string one) => new HashSet<object>(ReferenceEqualityComparer.Instance).Add(one);
    }

    private record Note(int Pitch);

    private sealed record CountingNote(int Pitch) : Note(Pitch)
    {
        public int Count { get; set; }
    }

    private sealed record Cell
    {
        public int Value { get; set; }
    }

    private sealed class Accounts : ITwins<Account>
    {
        public static (Account, Account) Make() => (new(7, 0), new(7, 1));

        public static bool IsSecond(Account value, Account second) => value.Balance == 1;
    }

    private sealed class Zeros : ITwins<(int, double)>
    {
        public static ((int, double), (int, double)) Make() => ((1, 0.0), (1, -0.0));

        public static bool IsSecond((int, double) value, (int, double) second) => double.IsNegative(value.Item2);
    }

    private sealed class Scales : ITwins<decimal>
    {
        public static (decimal, decimal) Make() => (1m, 1.0m);

        public static bool IsSecond(decimal value, decimal second) => value.Scale == 1;
    }

    private sealed class Kinds : ITwins<DateTime>
    {
        public static (DateTime, DateTime) Make() => (default, new(0, DateTimeKind.Utc));

        public static bool IsSecond(DateTime value, DateTime second) => value.Kind == DateTimeKind.Utc;
    }

    private sealed class Empties : ITwins<ImmutableArray<int>>
    {
        public static (ImmutableArray<int>, ImmutableArray<int>) Make() => ([], default);

        public static bool IsSecond(ImmutableArray<int> value, ImmutableArray<int> second) => value.IsDefault;
    }

    private sealed class Orders : ITwins<ImmutableSortedSet<int>>
    {
        public static (ImmutableSortedSet<int>, ImmutableSortedSet<int>) Make() =>
            ([1], ImmutableSortedSet.Create(Comparer<int>.Create((one, other) => other - one), 1));

        public static bool IsSecond(ImmutableSortedSet<int> value, ImmutableSortedSet<int> second) => value.Add(2).Min == 2;
    }

    private sealed class Texts : ITwins<string>
    {
        public static (string, string) Make() => (new('a', 2), "aa");

        public static bool IsSecond(string value, string second) => ReferenceEquals(value, "aa");
    }

    private sealed class Notes : ITwins<Note>
    {
        public static (Note, Note) Make() => (new(1), new(1));

        public static bool IsSecond(Note value, Note second) => ReferenceEquals(value, second);
    }

    private sealed class Boxes : ITwins<object>
    {
        public static (object, object) Make() => (1, Boxed);

        public static bool IsSecond(object value, object second) => value == Boxed;
    }

    /// <summary>The first call leads to the second state, so the second call must return true. This one returns false.</summary>
    [Protocol("advances")]
    private sealed class Advances(Setup setup) : ObjectProtocol(setup)
    {
        public const int Ways = 9;

        private readonly Operation<None, bool> advance = setup.Parameter("way", 0, 0, Ways - 1, "") switch
        {
            0 => Declare<Account, Accounts>(setup),
            1 => Declare<(int, double), Zeros>(setup),
            2 => Declare<decimal, Scales>(setup),
            3 => Declare<DateTime, Kinds>(setup),
            4 => Declare<ImmutableArray<int>, Empties>(setup),
            5 => Declare<ImmutableSortedSet<int>, Orders>(setup),
            6 => Declare<string, Texts>(setup),
            7 => Declare<Note, Notes>(setup),
            _ => Declare<object, Boxes>(setup),
        };

        protected override async Routine Run(int i)
        {
            advance.Call();
            await advance.Return(false);
        }

        private static Operation<None, bool> Declare<T, TTwins>(Setup setup)
            where T : notnull
            where TTwins : ITwins<T>
        {
            var (first, second) = TTwins.Make();
            return setup.Specify(first).Function("advance", Domain.Bool, (now, _) => (second, TTwins.IsSecond(now, second)));
        }
    }

    /// <summary>Hands the second of two values through all that has a domain, and finds it again.</summary>
    [Protocol("passes", Processes = 1)]
    private sealed class Passes(Setup setup) : ObjectProtocol(setup)
    {
        public const int Ways = 5;

        private readonly Func<Routine> pass = setup.Parameter("way", 0, 0, Ways - 1, "") switch
        {
            0 => Declare<Account, Accounts>(setup),
            1 => Declare<(int, double), Zeros>(setup),
            2 => Declare<decimal, Scales>(setup),
            3 => Declare<DateTime, Kinds>(setup),
            _ => Declare<ImmutableArray<int>, Empties>(setup),
        };

        protected override Routine Run(int i) => pass();

        private static Func<Routine> Declare<T, TTwins>(Setup setup)
            where TTwins : ITwins<T>
        {
            var (first, second) = TTwins.Make();
            var values = Domain.Of(first, second);
            var register = setup.Register("register", values, first, RegisterKind.Atomic);
            var ghost = setup.Ghost("ghost", values, first);
            var echo = setup
                .Specify(0)
                .Function("echo", values, values, (now, _, given) => (now, TTwins.IsSecond(given, second) ? second : first));
            setup.Reachable("set", now => TTwins.IsSecond(now.Of(ghost), second));
            return async () =>
            {
                echo.Call(second);
                await register.Write(second);
                ghost.Set(second);
                Assert(TTwins.IsSecond(await register.Read(), second));
                await echo.Return(second);
            };
        }
    }

    [Protocol("changes", Processes = 1)]
    private sealed class Changes(Setup setup) : ObjectProtocol(setup)
    {
        private static readonly object[] Pair = [new(), new()];

        private readonly int way = setup.Parameter("way", 0, 0, 3, "");
        private readonly Register<Cell> cell = setup.Register("cell", Domain.Of(new Cell()), Initial.Any, RegisterKind.Atomic);
        private readonly Register<int[]> row = setup.Register(
            "row",
            Domain.Of<int[]>([
                [0],
            ]),
            Initial.Any,
            RegisterKind.Atomic
        );

        protected override async Routine Run(int i)
        {
            HashSet<Cell> cells = [new()];
            if (way == 0)
                (await cell.Read()).Value++;
            if (way == 1)
                (await row.Read())[0]++;
            if (way == 2)
                Pair[0] = new();
            if (way == 3)
                cells.First().Value++;
            await row.Read();
            Assert(cells.Count == 1);
        }
    }

    [Protocol("tallies", Processes = 1)]
    private sealed class Tallies(Setup setup) : ObjectProtocol(setup)
    {
        private readonly Operation<None, int> tally = setup
            .Specify<Note>(new CountingNote(0))
            .Function("tally", Domain.Naturals, (now, _) => (now, ((CountingNote)now).Count++));

        protected override async Routine Run(int i)
        {
            tally.Call();
            await tally.Return(0);
        }
    }
}

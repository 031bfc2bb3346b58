namespace Doorway.Model.Tests;

[Quick]
public class HeapSnapshotTests
{
    [Fact]
    public void It_undoes_every_change_and_keeps_each_object_itself()
    {
        var captured = 1;
        var state = new State { Next = () => captured++ };
        state.Table[1] = [2];
        var (list, box) = (state.Table[1], state.Box);
        var snapshot = HeapSnapshot.Of([state], _ => HeapSnapshot.Treatment.Refuse)!;
        for (var again = 0; again < 2; again++)
        {
            Assert.Equal(1, state.Next());
            list.AddRange(Enumerable.Range(0, 100));
            for (var key = 0; key < 100; key++)
                state.Table[key] = [];
            state.Pairs[0].List.Add(1);
            state.Pairs[0].Number++;
            ((ICounter)state.Box).Raise();
            state.Box = new Counter();
            snapshot.Restore();
            Assert.Same(list, Assert.Single(state.Table).Value);
            Assert.Equal([2], list);
            Assert.Equal((0, 0), (state.Pairs[0].Number, state.Pairs[0].List.Count));
            Assert.Same(box, state.Box);
            Assert.Equal(default(Counter), state.Box);
        }
    }

    [Fact]
    public void It_undoes_changes_of_fields_that_are_read_only()
    {
        var (vote, box) = (new Vote { For = 1 }, (object)new Replacing(1));
        var snapshot = HeapSnapshot.Of([vote, box], _ => HeapSnapshot.Treatment.Refuse)!;

        // This is what an object initializer does after an await.
        typeof(Vote).GetProperty(nameof(Vote.For))!.SetValue(vote, 2);
        ((ICounter)box).Raise();
        Assert.Equal((2, new Replacing(2)), (vote.For, (Replacing)box));
        snapshot.Restore();
        Assert.Equal((1, new Replacing(1)), (vote.For, (Replacing)box));
    }

    [Fact]
    public void There_is_none_of_an_enumerator_that_has_borrowed_from_a_pool()
    {
        var list = System.Collections.Immutable.ImmutableList.Create(1, 2, 3);
        using var items = list.GetEnumerator();
        Assert.NotNull(HeapSnapshot.Of([list], _ => HeapSnapshot.Treatment.Refuse));
        Assert.Null(HeapSnapshot.Of([items], _ => HeapSnapshot.Treatment.Refuse));
    }

    [Fact]
    public void There_is_none_of_what_may_hide_its_state() =>
        Assert.Null(HeapSnapshot.Of([new object[] { new Random(1) }], _ => HeapSnapshot.Treatment.Refuse));

    private interface ICounter
    {
        void Raise();
    }

    private record struct Counter(int Count) : ICounter
    {
        public void Raise() => Count++;
    }

    private record struct Replacing : ICounter
    {
        private readonly int count;

        public Replacing(int count) => this.count = count;

        public void Raise() => this = new(count + 1);
    }

    private sealed class Vote
    {
        public int For { get; init; }
    }

    private sealed class State
    {
        public required Func<int> Next { get; init; }

        public Dictionary<int, List<int>> Table { get; } = [];

        public (int Number, List<int> List)[] Pairs { get; } = [(0, [])];

        public object Box { get; set; } = new Counter();
    }
}

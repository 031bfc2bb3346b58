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

    private sealed class State
    {
        public required Func<int> Next { get; init; }

        public Dictionary<int, List<int>> Table { get; } = [];

        public (int Number, List<int> List)[] Pairs { get; } = [(0, [])];

        public object Box { get; set; } = new Counter();
    }
}

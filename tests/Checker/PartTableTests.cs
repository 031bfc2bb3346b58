namespace Doorway.Checker.Tests;

[Quick]
public class PartTableTests
{
    private static readonly Event OwnWrite = Event.OfAccess(EventKind.Write, process: 0, register: 0);
    private static readonly Event OthersWrite = Event.OfAccess(EventKind.Write, process: 1, register: 0);
    private static readonly Event OthersRead = Event.OfAccess(EventKind.Read, process: 1, register: 0);

    [Fact]
    public void A_process_may_wait_for_a_part_that_only_it_changes()
    {
        var table = new PartTable(new Backlog(), 0);
        var busy = table.AfterServing(PartTable.First, OwnWrite);
        Assert.Equal(busy, table.AfterServing(busy, OthersRead));
        Assert.True(table.AdmissionOf(busy, OwnWrite).Waits);
        Assert.Equal(PartTable.First, Assert.Single(table.StepsFrom(busy)).Target);
    }

    [Fact]
    public void No_action_may_wait_for_an_idle_part() =>
        AssertBreaks("no step to take", new Backlog(waitsAlways: true), table => table.AdmissionOf(PartTable.First, OwnWrite));

    [Fact]
    public void No_process_may_wait_for_a_part_that_another_changes()
    {
        AssertBreaks("actions of another", new Backlog(), table =>
            table.AdmissionOf(table.AfterServing(PartTable.First, OwnWrite), OthersRead)
        );
        AssertBreaks("actions of another", new Backlog(first: 1), table =>
        {
            Assert.True(table.AdmissionOf(PartTable.First, OthersRead).Waits);
            table.AfterServing(table.StepsFrom(PartTable.First)[0].Target, OwnWrite);
        });
    }

    [Fact]
    public void A_part_may_delay_only_the_writes_of_its_own_process() =>
        AssertBreaks("another number", new Backlog(), table => table.AfterServing(PartTable.First, OthersWrite));

    [Fact]
    public void Two_queues_may_not_lead_to_one_state() =>
        AssertBreaks("two queues", new Backlog(first: 2), table => table.StepsFrom(PartTable.First));

    private static void AssertBreaks(string rule, Medium medium, Action<PartTable> use) =>
        Assert.Contains(rule, Assert.Throws<InvalidOperationException>(() => use(new(medium, 0))).Message);

    /// <summary>Counts the writes that it serves, and lets actions wait until it has worked them off. Each is in a queue of its own.</summary>
    private sealed class Backlog(int first = 0, bool waitsAlways = false) : Medium
    {
        public override string Name => "backlog";

        public override MediumPart NewPart(int number) => new Part(first, waitsAlways);

        private sealed class Part(int count, bool waitsAlways) : MediumPart
        {
            public override int Choices => count;

            public override Event StepOf(int choice) => new() { Kind = EventKind.Flush, Value = choice };

            public override void Take(in Event step) => count--;

            public override long QueueOf(in Event step) => step.Value;

            public override Admission AdmissionOf(in Event action) => waitsAlways || count > 0 ? Admission.Wait : Admission.Served(0);

            public override void Serve(in Event action) => count += action.Kind == EventKind.Write ? 1 : 0;

            public override void Save(List<long> state) => state.Add(count);

            public override void Load(StateReader state) => count = (int)state.Next();
        }
    }
}

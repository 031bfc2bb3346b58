namespace Doorway.Model.Tests;

[Quick]
public class EventTests
{
    private static readonly EventKind[] Kinds = Enum.GetValues<EventKind>();

    [Fact]
    public void Every_kind_has_a_bit_of_its_own()
    {
        Assert.InRange((int)Kinds.Max(), 0, EventKindSet.Capacity - 1);
        Assert.All(Kinds, kind => Assert.Equal([kind], Kinds.Where(EventKindSet.Of(kind).Contains)));
    }

    [Fact]
    public void A_further_kind_shares_no_bit_with_those_that_there_are() =>
        Assert.False(EventKindSet.Of(Kinds.Max() + 1).Overlaps(EventKindSet.Of(Kinds)));

    [Fact]
    public void A_head_keeps_every_field_at_its_widest()
    {
        var e = new Event
        {
            Kind = (EventKind)(EventKindSet.Capacity - 1),
            Traits = (EventTraits)ushort.MaxValue,
            Process = ProcessSet.Capacity - 1,
            Form = Enum.GetValues<UpdateForm>().Max(),
        };
        Assert.Equal(e, EventHead.Of(e).ToEvent());
    }
}

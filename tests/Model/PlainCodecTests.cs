using System.Collections.Immutable;

namespace Doorway.Model.Tests;

[Quick]
public class PlainCodecTests
{
    private static readonly PlainCodec Codec = new([typeof(PlainCodecTests).Assembly]);

    private enum Vote
    {
        No,
        Yes,
    }

    [Fact]
    public void A_copy_has_all_the_fields_of_a_derived_record_and_shares_nothing()
    {
        var sent = new Prepare(-7, "ünï", Vote.Yes, null, (1.5, 'x'), [3, 4], [new Ballot(long.MinValue)], [5]);
        var copy = Assert.IsType<Prepare>(Codec.Decode<Ballot>(Codec.Encode<Ballot>(0, sent)));
        Assert.Equal((-7L, "ünï", Vote.Yes, (int?)null, (1.5, 'x')), (copy.Number, copy.Text, copy.Vote, copy.Maybe, copy.Pair));
        Assert.Equal([3, 4], copy.Items);
        Assert.Equal([new(long.MinValue)], copy.Earlier);
        Assert.Equal([5], copy.Frozen.ToArray());
        Assert.NotSame(sent.Items, copy.Items);
    }

    [Fact]
    public void Equal_values_and_only_those_are_equal_messages()
    {
        object?[] Values() => [null, 0, 0L, false, "", "0", Vote.No, new Ballot(0), new Ballot(1), new Other(0)];
        var messages = Array.ConvertAll(Values(), value => Codec.Encode(0, value));
        Assert.Distinct(messages);
        Assert.Equal(messages, Values().Select(value => Codec.Encode(0, value)));
        Assert.Equal(Values(), messages.Select(Codec.Decode<object?>));
    }

    [Fact]
    public void A_message_of_any_length_survives_being_spelled_as_events()
    {
        for (var length = 0; length < 60; length++)
        {
            var message = Codec.Encode(3, new string('x', length));
            Assert.Equal(message, Message.In(message.Spell(EventKind.Send, 0, 1)));
        }
    }

    [Fact]
    public void What_is_not_plain_is_refused_with_its_cause()
    {
        var loop = new Link();
        loop.Next = loop;
        Assert.Contains("contain itself", Assert.Throws<ProtocolException>(() => Codec.Encode(0, loop)).Message);
        Assert.Contains("Func", Assert.Throws<ProtocolException>(() => Codec.Encode<Func<int>>(0, () => 1)).Message);
        Assert.Contains("plain List", Assert.Throws<ProtocolException>(() => Codec.Encode<List<int>>(0, new Tagged())).Message);
        Assert.Throws<ProtocolException>(() => Codec.Encode(0, ImmutableHashSet.Create("a", "b")));
        Assert.Throws<ProtocolException>(() => Codec.Encode<ICollection<int>>(0, new HashSet<int>()));
        Assert.Contains("4,096", Assert.Throws<ProtocolException>(() => Codec.Encode(0, new int[5000])).Message);
    }

    private record Ballot(long Number);

    private sealed record Other(long Number);

    private sealed record Prepare(
        long Number,
        string Text,
        Vote Vote,
        int? Maybe,
        (double, char) Pair,
        int[] Items,
        List<Ballot> Earlier,
        ImmutableArray<int> Frozen
    ) : Ballot(Number);

    private sealed class Tagged : List<int>;

    private sealed class Link
    {
        public Link? Next { get; set; }
    }
}

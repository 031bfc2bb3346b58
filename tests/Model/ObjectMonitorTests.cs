using CsCheck;
using static Doorway.Model.Tests.History;

namespace Doorway.Model.Tests;

[Quick]
public class ObjectMonitorTests
{
    private const int Send = 0;
    private const int Receive = 1;

    private static readonly Declaration Buffer = new(BuiltIn.Named("buffer"), new());
    private static readonly Declaration Mailbox = new(BuiltIn.Named("mailbox"), new());
    private static readonly Declaration Naive = new(BuiltIn.Named("mailbox-naive"), new());

    [Theory]
    [InlineData("s1 s2 r1 r2", -1)]
    [InlineData("s1 s2 r2", 2)]
    [InlineData("s1 s2 r1 r1", 3)]
    [InlineData("r0", 0)]
    public void Fifo_on_known_histories(string history, int firstBad) =>
        Assert.Equal(
            firstBad,
            FirstFinding(Buffer, Property.Fifo, [.. history.Split(' ').Select(word => Message(word[0] == 's', word[1] - '0'))])
        );

    [Fact]
    public void Fifo_means_that_what_was_received_begins_what_was_sent()
    {
        using var outcomes = new BothOutcomes();
        Gen.Select(Gen.Int[0, 2], Gen.Int[1, 2], (dice, value) => Message(dice > 0, value))
            .Array[1, 10]
            .ForAll(1000, history => outcomes.Agree(FirstIllegal(history, prefix =>
                    {
                        var received = prefix.Where(e => e.Id == Receive).Select(e => e.Value).ToList();
                        return prefix.Where(e => e.Id == Send).Select(e => e.Value).Take(received.Count).SequenceEqual(received);
                    }), FirstFinding(Buffer, Property.Fifo, history)));
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1, -1)]
    [InlineData(2, -1)]
    public void Only_a_read_of_the_slot_being_written_breaks_slot_exclusion(int register, int firstBad) =>
        Assert.Equal(
            firstBad,
            FirstFinding(
                Buffer,
                Property.SlotExclusion,
                [
                    Note(0, EventKind.BeginWrite, 0),
                    Note(1, EventKind.Read, register),
                    Note(0, EventKind.EndWrite, 0),
                    Note(1, EventKind.Read, 0),
                ]
            )
        );

    [Fact]
    public void Slot_exclusion_agrees_with_counting_open_writes()
    {
        using var outcomes = new BothOutcomes();
        Gen.Select(Gen.Bool, Gen.Int[0, 2])
            .Array[1, 12]
            .ForAll(1000, moves =>
            {
                int? open = null;
                var history = moves
                    .Select(move =>
                    {
                        if (move.Item1)
                            return Note(1, EventKind.Read, move.Item2);
                        var e = Note(0, open is null ? EventKind.BeginWrite : EventKind.EndWrite, open ?? move.Item2);
                        open = open is null ? move.Item2 : null;
                        return e;
                    })
                    .ToArray();
                outcomes.Agree(
                    FirstIllegal(history, prefix =>
                        prefix[^1] is not { Kind: EventKind.Read, Id: < 2 } read
                        || prefix.Count(e => e.Id == read.Id && e.Process == 0) % 2 == 0
                    ),
                    FirstFinding(Buffer, Property.SlotExclusion, history)
                );
            });
    }

    [Fact]
    public void Wait_freedom_counts_a_callers_own_steps_and_each_write_once()
    {
        using var outcomes = new BothOutcomes();
        var check = Mailbox.OperationsById.ToList().FindIndex(operation => operation.MostSteps == 2);
        Gen.Select(Gen.Int[0, 1], Gen.OneOf(EventKind.Call, EventKind.Read, EventKind.BeginWrite, EventKind.EndWrite, EventKind.Coin))
            .Array[1, 30]
            .ForAll(1000, moves =>
            {
                var inCall = new bool[2];
                var history = moves
                    .Select(move =>
                        Note(
                            move.Item1,
                            move.Item2 != EventKind.Call || (inCall[move.Item1] ^= true) ? move.Item2 : EventKind.Return,
                            check
                        )
                    )
                    .ToArray();
                outcomes.Agree(FirstIllegal(history, prefix =>
                    {
                        var own = prefix.Where(e => e.Process == prefix[^1].Process).ToList();
                        var call = own.FindLastIndex(e => e.Kind is EventKind.Call or EventKind.Return);
                        return call < 0
                            || own[call].Kind == EventKind.Return
                            || own.Skip(call).Count(e => e.Kind is EventKind.Read or EventKind.BeginWrite or EventKind.Coin) <= 2;
                    }), FirstFinding(Mailbox, Property.WaitFreedom, history));
            });
    }

    [Fact]
    public void An_invariant_sees_the_latest_labels_and_values()
    {
        using var outcomes = new BothOutcomes();
        var (box, flag, atBox) = (
            Naive.Registers.Single(slot => slot.Name() == "box").Id,
            Naive.Registers.Single(slot => slot.Name() == "flag").Id,
            Naive.Labels.IndexOf("box")
        );
        Gen.Select(Gen.Int[0, 1], Gen.Int[0, 2], Gen.Int[0, 1], (p, what, value) =>
                what == 0 ? Note(p, EventKind.Mark, value) : Note(p, EventKind.Write, what == 1 ? box : flag) with { Written = value }
            )
            .Array[1, 10]
            .ForAll(1000, history => outcomes.Agree(FirstIllegal(history, prefix =>
                    {
                        long Last(int register) => prefix.LastOrDefault(e => e.Kind == EventKind.Write && e.Id == register).Written;
                        return prefix.Where(e => e.Kind == EventKind.Mark).GroupBy(e => e.Process).Any(labels => labels.Last().Id == atBox)
                            || Last(box) == 0
                            || Last(flag) == 1;
                    }), FirstFinding(Naive, "no-lost-letter", history)));
    }

    private static Event Message(bool sent, int value) =>
        sent ? Note(0, EventKind.Call, Send, value) : Note(1, EventKind.Return, Receive, value);
}

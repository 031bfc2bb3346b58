using CsCheck;

namespace Doorway.Model.Tests;

public class LockMonitorTests
{
    private static readonly Gen<Event[]> Histories = Gen.Select(Gen.Int[0, 2], Gen.Int[0, 11], Gen.Int[1, 4])
        .Array[1, 25]
        .Select(moves =>
        {
            EventKind[] cycle = [EventKind.BeginDoorway, EventKind.EndDoorway, EventKind.Enter, EventKind.Leave];
            var next = new int[3];
            List<Event> history = [];
            foreach (var (process, dice, burst) in moves)
            {
                for (var k = 0; k < burst && dice != 0; k++)
                    history.Add(History.Note(process, cycle[next[process]++ % 4]));
                if (dice != 0)
                    continue;
                history.Add(History.Note(process, EventKind.Fault));
                next[process] = 0;
            }

            return history.ToArray();
        });

    [Theory]
    [InlineData(Property.Exclusion, "0b 0d 1b 1d 0e 0l 1e 1l", -1)]
    [InlineData(Property.Exclusion, "0b 0d 1b 1d 0e 1e", 5)]
    [InlineData(Property.Exclusion, "0b 0d 0e 0f 1b 1d 1e", -1)]
    [InlineData(Property.Fcfs, "0b 0d 1b 1d 0e 0l 1e", -1)]
    [InlineData(Property.Fcfs, "0b 0d 1b 1d 1e", 4)]
    [InlineData(Property.Fcfs, "0b 1b 0d 1d 1e", -1)]
    [InlineData(Property.Fcfs, "0b 0d 1b 1d 0f 1e", -1)]
    [InlineData(Property.Fcfs, "0b 0d 0e 1b 1d 1e", 5)]
    [InlineData(Property.Fcfs, "0d 1b 1d 1e", -1)]
    [InlineData(Property.BoundedWaiting, "0b 0d 1b 1d 1e 1l 2b 2d 2e 2l 0e", -1)]
    [InlineData(Property.BoundedWaiting, "0b 0d 1b 1d 1e 1l 1b 1d 1e", 8)]
    public void Known_histories(string property, string history, int firstBad) =>
        Assert.Equal(firstBad, History.FirstFinding(Lock(1), property, History.OfLock(history)));

    [Fact]
    public void Exclusion_agrees_with_comparing_all_intervals()
    {
        using var outcomes = new BothOutcomes();
        var declaration = Lock(1);
        Histories.ForAll(2000, history =>
            outcomes.Agree(
                History.FirstIllegal(history, prefix =>
                    !(
                        from a in Attempts(prefix)
                        from b in Attempts(prefix)
                        where a.Process != b.Process && a.Enter < b.Enter && b.Enter < a.Over
                        select a
                    ).Any()
                ),
                History.FirstFinding(declaration, Property.Exclusion, history)
            )
        );
    }

    [Theory]
    [InlineData(Property.Fcfs, 0)]
    [InlineData(Property.BoundedWaiting, 0)]
    [InlineData(Property.BoundedWaiting, 1)]
    [InlineData(Property.BoundedWaiting, 2)]
    public void Overtaking_agrees_with_counting_all_pairs(string property, int allowed)
    {
        using var outcomes = new BothOutcomes();
        var declaration = Lock(allowed);
        Histories.ForAll(1000, history =>
            outcomes.Agree(
                History.FirstIllegal(history, prefix =>
                    Attempts(prefix)
                        .All(first =>
                            Attempts(prefix)
                                .Where(late => first.Through < late.Begin && late.Enter < first.Over)
                                .CountBy(late => late.Process)
                                .All(count => count.Value <= allowed)
                        )
                ),
                History.FirstFinding(declaration, property, history)
            )
        );
    }

    private static Declaration Lock(int overtakes) =>
        new(ProtocolClass.Of<OneBit>(), new() { Parameters = new Dictionary<string, int> { ["overtakes"] = overtakes } });

    // The times of each attempt's events; "never" for those that did not happen before it was over.
    private static IEnumerable<(int Process, int Begin, int Through, int Enter, int Over)> Attempts(Event[] history)
    {
        for (var begin = 0; begin < history.Length; begin++)
        {
            if (history[begin].Kind != EventKind.BeginDoorway)
                continue;
            int Find(int before, params EventKind[] kinds) =>
                Enumerable
                    .Range(begin, history.Length - begin)
                    .FirstOrDefault(
                        k => k < before && history[k].Process == history[begin].Process && kinds.Contains(history[k].Kind),
                        int.MaxValue
                    );
            var over = Find(int.MaxValue, EventKind.Leave, EventKind.Fault);
            yield return (history[begin].Process, begin, Find(over, EventKind.EndDoorway), Find(over, EventKind.Enter), over);
        }
    }
}

namespace Doorway.Model.Tests;

internal static class History
{
    public static Event Note(int process, EventKind kind, int id = 0, long value = 0) =>
        new()
        {
            Process = (byte)process,
            Kind = kind,
            Id = id,
            Value = value,
        };

    /// <summary>"0b 0d 0e 0l" is process 0 beginning and ending its doorway, entering and leaving; "f" is a fault.</summary>
    public static Event[] OfLock(string text) =>
        [
            .. text.Split(' ')
                .Select(word =>
                    Note(
                        word[0] - '0',
                        word[1] switch
                        {
                            'b' => EventKind.BeginDoorway,
                            'd' => EventKind.EndDoorway,
                            'e' => EventKind.Enter,
                            'l' => EventKind.Leave,
                            _ => EventKind.Fault,
                        }
                    )
                ),
        ];

    /// <summary>
    /// The position of the first event that the monitor objects to, or -1. The same events also go through a monitor that is
    /// replaced by a loaded copy at every step, as in a search, and the two must agree.
    /// </summary>
    public static int FirstFinding(Declaration instance, string property, IReadOnlyList<Event> history)
    {
        PropertyMonitor Fresh() => PropertyMonitors.For(instance, [property], Start.Draw(instance, new(0)).Registers).Single();
        var (plain, reloaded) = (Fresh(), Fresh());
        List<long> blank = [],
            state = [];
        reloaded.Save(blank);
        List<Finding> found = [],
            foundAgain = [];
        for (var k = 0; k < history.Count; k++)
        {
            if (plain.Watches.Contains(history[k].Kind))
                plain.Observe([history[k]], found);
            reloaded.Observe([history[k]], foundAgain);
            Assert.Equal(found.Count, foundAgain.Count);
            if (found.Count > 0)
                return k;
            state.Clear();
            reloaded.Save(state);
            foreach (var saved in new[] { blank, state })
            {
                var reader = new StateReader(saved.ToArray());
                reloaded.Load(ref reader);
                Assert.True(reader.IsDone);
            }
        }

        return -1;
    }

    /// <summary>The position of the event that ends the shortest prefix that <paramref name="isLegal"/> rejects, or -1.</summary>
    public static int FirstIllegal(Event[] history, Func<Event[], bool> isLegal) =>
        Enumerable.Range(0, history.Length).FirstOrDefault(k => !isLegal(history[..(k + 1)]), -1);
}

/// <summary>Fails a generated test whose cases all came out the same way.</summary>
internal sealed class BothOutcomes : IDisposable
{
    private int passed;
    private int failed;

    public void Agree(int expected, int actual)
    {
        Assert.Equal(expected, actual);
        _ = expected < 0 ? passed++ : failed++;
    }

    public void Dispose() => Assert.True(passed >= 20 && failed >= 20, $"{passed} histories passed and {failed} failed");
}

namespace Doorway.Checker.Tests.Messages;

/// <summary>Draws a design and its options. Random tables nearly all fail at once, so it changes a correct design in a few places.</summary>
internal sealed class DesignDraw
{
    private readonly Rng rng;

    public DesignDraw(int seed)
    {
        rng = new(Rng.Derive(seed, 0));
        Design = Design.Originals[seed % Design.Originals.Length] with
        {
            Attempts = Any<int?>(null, null, null, 1, 2),
            MarksDoorway = !rng.OneIn(5),
        };
        for (var left = Any(0, 0, 1, 1, 1, 2, 2, 5); left > 0; left--)
            Design = Mutated(Design);
        Design = WithNoise(Design);
        var crashes = Any(0, 0, 0, 0, 0, 0, 0, 1, 1, 2);
        Scenario = new()
        {
            Processes = Design.Processes,
            Parameters = new Dictionary<string, int> { ["seed"] = seed },
            Network = Any(NetworkKind.Fifo, NetworkKind.Unordered),
            Losses = Any(0, 0, 0, 0, 0, 0, 0, 1, 1, 2),
            Duplicates = Any(0, 0, 0, 0, 0, 0, 0, 1, 1, 2),
            Crashes = crashes,
            Restart = crashes > 0 && rng.OneIn(3),
            MaxPause = Design.KeepsTime ? Any<int?>(null, null, 0, 1, 1, 2) : null,
        };
    }

    public Design Design { get; }

    public Scenario Scenario { get; }

    private T Any<T>(params T[] choices) => choices[rng.Below(choices.Length)];

    private Word AnyWord(Word first, Word last) => first + rng.Below(last - first + 1);

    private Word AnyField() => AnyWord(Word.Has, Word.Late);

    private Word AnyTicks() => (Word)rng.Below(4);

    private T[] Inserted<T>(T[] items, T item) => rng.Below(items.Length + 1) is var at ? [.. items[..at], item, .. items[at..]] : items;

    private T[] Changed<T>(T[] items, Func<T, T[]> change) =>
        items.Length > 0 && rng.Below(items.Length) is var at ? [.. items[..at], .. change(items[at]), .. items[(at + 1)..]] : items;

    // Traffic that never ends keeps a channel or the alarms busy, so that only fairness to each single message or alarm brings progress.
    private Design WithNoise(Design design) =>
        rng.Below(7) switch
        {
            0 or 1 => design with
            {
                InFlight = [.. design.InFlight, (0, rng.Below(2), (int)Word.Ping)],
                Handler = [.. Rule.Table("message=ping: send from ping, stop"), .. design.Handler],
            },
            2 => design with { Beats = true, Handler = [.. Rule.Table("message=beat: alarm beat 1, stop"), .. design.Handler] },
            _ => design,
        };

    private Design Mutated(Design design) =>
        rng.Below(9) switch
        {
            0 => design with { Doorway = Mutated(design.Doorway) },
            1 => design with { Entry = Mutated(design.Entry) },
            2 => design with { Exit = Mutated(design.Exit) },
            3 => design with { Entry = Inserted(design.Entry, new([], [AnyWait()])) },
            4 => design with { Exit = Inserted(design.Exit, new([], [AnyWait()])) },
            5 => design with { Entry = WithTimeout(design.Entry) },
            _ => design with { Handler = Mutated(design.Handler) },
        };

    private Rule[] WithTimeout(Rule[] entry) =>
        entry is [{ Deeds: [{ Act: Act.Await } wait] }, .. var rest]
            ?
            [
                new([], [new(Act.AwaitWithin, wait.X, AnyTicks())]),
                .. Rule.Table(Any("late=1: retry", "late=1: giveup", "late=1: set wants 0, giveup", "")),
                .. rest,
            ]
            : entry;

    private Rule[] Mutated(Rule[] table) =>
        rng.Below(7) switch
        {
            0 => Inserted(table, new(rng.OneIn(2) ? [] : [new(AnyField(), rng.OneIn(2), 0)], [AnyDeed()])),
            1 => Changed(table, rule => [rule with { Deeds = [AnyDeed(), .. rule.Deeds] }]),
            2 => Changed(table, rule => [rule with { Deeds = Changed(rule.Deeds, _ => []) }]),
            3 => Changed(table, rule =>
                [rule with { Tests = Changed(rule.Tests, test => rng.OneIn(2) ? [] : [test with { IsEqual = !test.IsEqual }]) }]
            ),
            4 => Changed(table, rule => [rule with { Tests = [.. rule.Tests, new(Any(Word.Me, Word.From, AnyField()), rng.OneIn(2), 0)] }]),
            _ => Changed(table, rule => [rule with { Deeds = Changed(rule.Deeds, deed => [Varied(deed)]) }]),
        };

    private Deed Varied(Deed deed) =>
        deed.Act switch
        {
            Act.Set => deed with { Y = Any<Word>(0, (Word)1, Word.From, AnyField()) },
            Act.Send => deed with { X = Any<Word>(0, Word.Me, Word.Next, Word.From) },
            Act.Alarm or Act.AwaitWithin or Act.Sleep => deed with { Y = AnyTicks() },
            _ => deed,
        };

    private Deed AnyDeed() =>
        rng.Below(5) switch
        {
            0 or 1 => new(Act.Set, AnyField(), (Word)rng.Below(2)),
            2 => new(Act.Send, Any<Word>(0, Word.Me, Word.Next, Word.From), AnyWord(Word.Token, Word.Release)),
            _ => new(Act.Alarm, Any(Word.Bell, Word.Beat), AnyTicks()),
        };

    private Deed AnyWait() => new(Any(Act.Sleep, Act.Sleep, Act.AwaitWithin, Act.AwaitWithin, Act.Await), AnyField(), AnyTicks());
}

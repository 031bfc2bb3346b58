namespace Doorway.Model;

/// <summary>The settings of <c>judge</c>, as rows like those of the engines. The command line, the dashboard and the library all walk them.</summary>
internal static class HistorySettings
{
    private static readonly Notation<TimeSpan> TimeOrZero = Notations.One(
        "TIME",
        (text, what) => Durations.Parse(text, what),
        Durations.Format
    );

    public static Setting<HistoryOptions>[] Rows { get; } =
    [
        Setting<HistoryOptions>.Of(
            "as",
            "The sort of object that the calls were made on.",
            Notations.Choice<HistoryModel>().OrAbsent(),
            options => options.As,
            (options, model) => options with { As = model }
        ),
        Setting<HistoryOptions>.Of(
            "initial",
            "What the object starts as, in JSON.",
            Notations.One<string?>("VALUE", (text, _) => text, text => text),
            options => options.Initial,
            (options, value) => options with { Initial = value }
        ),
        Setting<HistoryOptions>.Of(
            "skew",
            "By how much clocks may differ. With it, calls are ordered by their times, and not by their lines.",
            TimeOrZero.OrAbsent(),
            options => options.Skew,
            (options, skew) => options with { Skew = skew }
        ),
        Setting<HistoryOptions>.Of(
            "property",
            "Judge only this: exclusion, linearizability, token-order or fcfs.",
            Notations.List("NAME", (text, _) => text.Trim()),
            options => options.Properties,
            (options, names) => options with { Properties = names }
        ),
        Setting<HistoryOptions>.Of(
            "most-inside",
            "The lock is a semaphore for so many, or admits so many in shared mode.",
            Notations.Number(1, 1_000_000).OrAbsent(),
            options => options.MostInside,
            (options, count) => options with { MostInside = count }
        ),
        Setting<HistoryOptions>.Of(
            "reentrant",
            "A holder's second acquire nests, and does not abandon its first.",
            Notations.Switch,
            options => options.Reentrant,
            (options, nests) => options with { Reentrant = nests }
        ),
        Setting<HistoryOptions>.Of(
            "doorway-within",
            "So long after its call, an acquire has surely taken its place in the queue. FCFS is then judged.",
            TimeOrZero.OrAbsent(),
            options => options.DoorwayWithin,
            (options, time) => options with { DoorwayWithin = time }
        ),
        Setting<HistoryOptions>.Of(
            "max-time",
            "Give up the search for an order after this long.",
            Notations.Time,
            options => options.MaxTime,
            (options, time) => options with { MaxTime = time }
        ) with
        {
            WhyNotOnPage = "the dashboard has limits of its own",
        },
        Setting<HistoryOptions>.Of(
            "max-memory",
            "Give it up when it takes this much memory.",
            Notations.Size,
            options => options.MaxMemory,
            (options, bytes) => options with { MaxMemory = bytes }
        ) with
        {
            WhyNotOnPage = "the dashboard has limits of its own",
        },
    ];

    /// <summary>The properties that were asked for, or none.</summary>
    /// <exception cref="BadInputException">One is not among those <paramref name="offered"/>.</exception>
    public static IReadOnlyList<string> Asked(this HistoryOptions options, string[] offered, string ofWhat) =>
        options.Properties.FirstOrDefault(name => !offered.Contains(name)) is { } stranger
            ? throw BadInputException.Unknown($"property of {ofWhat}", stranger, offered)
            : options.Properties;

    public static long? Nanoseconds(this TimeSpan? time) =>
        time is null ? null
        : time >= TimeSpan.Zero && time <= Durations.Longest ? time.Value.Ticks * TimeSpan.NanosecondsPerTick
        : throw new BadInputException($"a skew or a doorway must last from 0 to {Durations.Longest.TotalHours}h, and not {time}");
}

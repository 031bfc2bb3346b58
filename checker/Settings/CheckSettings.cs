namespace Doorway.Checker;

/// <summary>The settings of <see cref="CheckOptions"/>, by name.</summary>
public static class CheckSettings
{
    /// <summary>The part of the table of settings that only a check takes.</summary>
    internal static Setting<CheckOptions>[] Rows { get; } =
    [
        Setting<CheckOptions>.Of(
            "bounds",
            "Also work out the most accesses, and the expected ones, of each operation.",
            Notations.Switch,
            check => check.Bounds,
            (check, isOn) => check with { Bounds = isOn }
        ) with
        {
            WhyNotOnPage = "it has no table for them",
        },
        Setting<CheckOptions>.Of(
            "reductions",
            "Whether a large search leaves out states that make no difference.",
            Notations.OnOrOff,
            check => check.Reductions,
            (check, isOn) => check with { Reductions = isOn }
        ),
        Setting<CheckOptions>.Of(
            "max-memory",
            "Give up beyond this, such as 500MB or 4GB, here and on each silo.",
            Notations.Size,
            check => check.MaxMemory,
            (check, bytes) => check with { MaxMemory = bytes }
        ) with
        {
            DefaultInWords = "half of the machine's",
        },
        Setting<CheckOptions>.Of(
            "max-states",
            "Give up beyond this many states.",
            Notations.LargeNumber(1),
            check => check.MaxStates,
            (check, states) => check with { MaxStates = states }
        ) with
        {
            DefaultInWords = $"{new CheckOptions().MaxStates:N0}",
        },
        Setting<CheckOptions>.Of(
            "max-time",
            "Give up after this long.",
            Notations.Time,
            check => check.MaxTime,
            (check, time) => check with { MaxTime = time }
        ) with
        {
            DefaultInWords = $"{new CheckOptions().MaxTime.TotalMinutes}min",
        },
        Threads<CheckOptions>(check => check.Threads, (check, count) => check with { Threads = count }),
        Setting<CheckOptions>.Of(
            "first",
            "Stop at the first violation, and leave the other properties inconclusive.",
            Notations.Switch,
            check => check.StopsAtViolation,
            (check, isOn) => check with { StopsAtViolation = isOn }
        ),
    ];

    /// <summary>The options with one setting as the flag of that name would give it, as in <c>With("max-time", "1min")</c>.</summary>
    /// <param name="options">The other settings.</param>
    /// <param name="name">The flag without its dashes.</param>
    /// <param name="values">One, or one for each time that the flag would be repeated. They replace any earlier value.</param>
    /// <exception cref="BadInputException">A check has no such setting, or it takes no such value.</exception>
    public static CheckOptions With(this CheckOptions options, string name, params string[] values) =>
        Rows.SetByName(options, name, values);

    /// <summary>The row that a check and a simulation each have for their threads.</summary>
    internal static Setting<TOwner> Threads<TOwner>(Func<TOwner, int> get, Func<TOwner, int, TOwner> set)
        where TOwner : class, new() =>
        Setting<TOwner>.Of("threads", "How many threads work.", Notations.Number(1, CheckOptions.MostThreads), get, set) with
        {
            DefaultInWords = "one for each core",
            WhyNotOnPage = "all its visitors share the dashboard's cores",
        };
}

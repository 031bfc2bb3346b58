namespace Doorway.Model;

/// <summary>The settings that say what a service calls the spans of its lock, for the command line and the dashboard.</summary>
internal static class SpanSettings
{
    public static Setting<SpanNames>[] Rows { get; } =
    [
        Row(
            "held",
            "SPAN",
            "Judge OpenTelemetry spans. This is the name of the one that lies within each hold.",
            names => names.Held is "" ? null : names.Held,
            (names, name) => names with { Held = name! }
        ),
        Row(
            "waiting",
            "SPAN",
            "The span that lies around each acquire, for FCFS.",
            names => names.Waiting,
            (names, name) => names with { Waiting = name }
        ),
        Row(
            "key",
            "ATTRIBUTE",
            "The attribute that says which lock it is. Without it, all are one.",
            names => names.Key,
            (names, name) => names with { Key = name }
        ),
        // In an address of the dashboard, the key "token" is that of its secret.
        Row(
            "token-attribute",
            "ATTRIBUTE",
            "The attribute with the fencing token.",
            names => names.Token,
            (names, name) => names with { Token = name }
        ) with
        {
            Flag = "--token",
        },
        Row(
            "mode",
            "ATTRIBUTE",
            "The attribute that says shared or exclusive.",
            names => names.Mode,
            (names, name) => names with { Mode = name }
        ),
    ];

    /// <summary>Null if none of the names is given, so that it is a history that is to be judged.</summary>
    /// <exception cref="BadInputException">Some are, but not that of the held span.</exception>
    public static SpanNames? OrNone(this SpanNames given) =>
        given.Held != "" ? given
        : Array.Find(Rows, row => row.Differs(given, new())) is { } stray
            ? throw new BadInputException($"{stray.Flag} is for spans; name the one that lies within each hold, with --held")
        : null;

    private static Setting<SpanNames> Row(
        string name,
        string placeholder,
        string help,
        Func<SpanNames, string?> get,
        Func<SpanNames, string?, SpanNames> set
    ) =>
        Setting<SpanNames>.Of(
            name,
            help,
            Notations.One<string?>(
                placeholder,
                (text, what) => text != "" ? text : throw new BadInputException($"{what} needs a name"),
                text => text
            ),
            get,
            set
        );
}

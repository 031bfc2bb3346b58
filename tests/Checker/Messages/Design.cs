namespace Doorway.Checker.Tests.Messages;

/// <summary>A lock that works by messages and time, as plain data. The doorway and the handler never wait.</summary>
internal sealed record Design(string Name, int Processes, Rule[] Doorway, Rule[] Entry, Rule[] Exit, Rule[] Handler)
{
    /// <summary>Each keeps exclusion on a faultless FIFO network, given short enough pauses.</summary>
    public static readonly Design[] Originals =
    [
        Ring(2),
        Ring(3),
        Ring(2) with
        {
            Name = "impatient ring",
            Entry = Rule.Table("awaitwithin has 2; late=1: set wants 0, giveup"),
        },
        Ring(2) with
        {
            Name = "unhurried ring",
            Handler = Rule.Table(
                "message=token wants=1 has=0: set has 1, stop; message=token: alarm bell 1; message=bell: send next token"
            ),
        },
        AskForToken("ask for the token", ask: "send next ask", onBell: ""),
        AskForToken(
            "retransmission",
            ask: "send next ask, alarm bell 3",
            onBell: "message=bell wants=1 has=0: send next ask, alarm bell 3"
        ),
        Served(
            "queueing server",
            exit: "send 0 release",
            """
            message=ask busy=0: set busy 1, send from grant, stop; message=ask first=0: set first from, stop; message=ask: set second from;
            message=release first=0: set busy 0, stop; message=release: send first grant, set first second, set second 0
            """
        ),
        Served(
            "polled server",
            exit: "send 0 release",
            """
            message=ask busy=0: set busy 1, send from grant, stop; message=ask: send from deny; message=release: set busy 0;
            message=deny: alarm bell 1; message=bell: send 0 ask
            """
        ),
        Served(
            "leases",
            exit: "",
            """
            message=ask busy=0: set busy 1, send from grant, alarm bell 4, stop; message=ask first=0: set first from, stop;
            message=ask: set second from; message=bell first=0: set busy 0, stop;
            message=bell: send first grant, alarm bell 4, set first second, set second 0
            """
        ),
        Of(
            "permission",
            2,
            "set wants 1, set has 0, send next ask",
            "await has",
            "set wants 0; asked=1: set asked 0, send next grant",
            "message=grant: set has 1; message≠ask: stop; wants=1 me=0: set asked 1, stop; wants=1 has=1: set asked 1, stop; send from grant"
        ),
        Polite("polite", whenDenied: "has=deny: set wants 0, giveup"),
        Polite("stubborn", whenDenied: "has=deny: set has 0, send next ask, retry"),
        Polite("backing off", whenDenied: "has=deny: sleep 0 1; has=deny: set has 0, send next ask, retry"),
        Of(
            "announcement",
            2,
            "broadcast ask",
            "sleep 0 2; asked=1: broadcast release, giveup",
            "broadcast release",
            "message=ask: set asked 1; message=release: set asked 0"
        ),
    ];

    public (int From, int To, int Message)[] InFlight { get; init; } = [];

    /// <summary>Whether process 0 never tries to enter.</summary>
    public bool HasServer { get; init; }

    /// <summary>Whether the alarm <see cref="Word.Beat"/> is set to one tick at the start.</summary>
    public bool Beats { get; init; }

    public bool MarksDoorway { get; init; } = true;

    /// <summary>Null for no end.</summary>
    public int? Attempts { get; init; }

    public bool KeepsTime => Beats || Acts.Any(act => act is Act.Alarm or Act.AwaitWithin or Act.Sleep);

    public bool GivesUp => Acts.Contains(Act.GiveUp);

    private IEnumerable<Act> Acts => from table in Tables from rule in table from deed in rule.Deeds select deed.Act;

    private Rule[][] Tables => [Doorway, Entry, Exit, Handler];

    public int? AttemptsOf(int process) => HasServer && process == 0 ? 0 : Attempts;

    public override string ToString() =>
        $"{Name}, n={Processes}, attempts={Attempts}, beats={Beats}, marks={MarksDoorway}, in flight {string.Join(' ', InFlight)}"
        + string.Concat(Tables.Select(table => $"\n    {string.Join("; ", table.AsEnumerable())}"));

    private static Design Of(string name, int processes, string doorway, string entry, string exit, string handler) =>
        new(name, processes, Rule.Table(doorway), Rule.Table(entry), Rule.Table(exit), Rule.Table(handler));

    private static Design Ring(int processes) =>
        Of(
            "ring",
            processes,
            "set wants 1",
            "await has",
            "set wants 0, set has 0, send next token",
            "message=token wants=1 has=0: set has 1, stop; message=token: send next token"
        ) with
        {
            InFlight = [(processes - 1, 0, (int)Word.Token)],
        };

    private static Design AskForToken(string name, string ask, string onBell)
    {
        const string HandOver = "has=1 asked=1 wants=0: set has 0, set asked 0, send next token";
        var handler = $"message=token: set has 1; message=ask: set asked 1; {onBell}; {HandOver}";
        return Of(name, 2, $"set wants 1; has=0: {ask}", "await has", $"set wants 0; {HandOver}", handler) with
        {
            InFlight = [(1, 0, (int)Word.Token)],
        };
    }

    private static Design Served(string name, string exit, string server) =>
        Of(name, 3, "set has 0, send 0 ask", "await has", exit, $"message=grant: set has 1; {server}") with
        {
            HasServer = true,
        };

    /// <summary>Whoever wants to enter denies the other. Nobody is then overtaken, which few locks with messages can say.</summary>
    private static Design Polite(string name, string whenDenied) =>
        Of(
            name,
            2,
            "set wants 1, set has 0, send next ask",
            $"await has; {whenDenied}",
            "set wants 0",
            """
            message=ask wants=1: send from deny; message=ask wants=0: send from grant;
            message=grant: set has grant; message=deny: set has deny
            """
        );
}

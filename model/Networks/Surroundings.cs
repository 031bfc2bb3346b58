namespace Doorway.Model;

/// <summary>A message that is in flight when an execution begins.</summary>
internal sealed record FirstMessage(int From, int To, Message Message);

/// <summary>A network that a protocol has declared. All of them share the channels, and the first byte of a message says whose it is.</summary>
internal sealed record NetworkInfo(Func<Message, string> Show, FirstMessage[] InFlight);

/// <summary>A timer of which each process has one, and the ticks to which it is set when the process begins, if any.</summary>
internal sealed record AlarmInfo(string Name, int? AtStart);

/// <summary>What the surroundings need to know of a process between two steps.</summary>
/// <param name="Listens">Whether its handlers can run. They can once its main routine has finished, too.</param>
/// <param name="IsDown">Whether it has crashed.</param>
/// <param name="MayCrash">Whether a crash would change anything.</param>
/// <param name="IsTiming">Whether a timer of its is running.</param>
/// <param name="DueAlarms">A bit for each alarm that is to call its handler.</param>
/// <param name="MayPause">Whether its main routine may stand still for any time, whether or not it could move.</param>
/// <param name="HoldsClock">Whether the bound on pauses forbids a tick, for an alarm that is late or because it has been cut off.</param>
internal readonly record struct Standing(
    bool Listens,
    bool IsDown,
    bool MayCrash,
    bool IsTiming,
    ulong DueAlarms,
    bool MayPause,
    bool HoldsClock
);

/// <summary>
/// The medium of protocols that send messages, keep time, or are to survive crashes. It lets every access through to its register, and its own
/// steps befall the processes: it delivers, loses and repeats messages, lets time pass, calls alarms, and crashes and restarts them.
/// </summary>
internal sealed class Surroundings : Medium
{
    /// <summary>The most faults of one kind, and the longest bound on pauses.</summary>
    public const int Most = 1_000_000;

    public override string? Name => null;

    public override string Description => "a network, a clock or --crashes";

    public override string PartName => "network or clock";

    public required IReadOnlyList<NetworkInfo> Networks { get; init; }

    public required IReadOnlyList<AlarmInfo> Alarms { get; init; }

    /// <summary>The registers that count down.</summary>
    public required int[] Countdowns { get; init; }

    /// <summary>Whether the protocol has a timer of any kind.</summary>
    public required bool KeepsTime { get; init; }

    public required NetworkKind Kind { get; init; }

    public required int Losses { get; init; }

    public required int Duplicates { get; init; }

    public required int Crashes { get; init; }

    public required bool Restarts { get; init; }

    /// <summary>The most ticks for which a message, a due alarm or a process that could move is held up. Null if there is no bound.</summary>
    public required int? MaxPause { get; init; }

    public bool HasNetwork => Networks.Count > 0;

    /// <summary>Whether other code than its main routine runs in a process, and shares its variables.</summary>
    public bool HasHandlers => HasNetwork || Alarms.Count > 0;

    /// <summary>Whether there is more to it than crashes.</summary>
    public bool IsReactive => HasHandlers || KeepsTime;

    public IEnumerable<FirstMessage> InFlight => Networks.SelectMany(network => network.InFlight);

    public override int PartsAmong(int processes) => 0;

    public override MediumPart NewPart(int number) => throw new ArgumentOutOfRangeException(nameof(number));

    public override int? PartFor(in Event action) => null;

    public override string BarTo(Fault fault) => $"--fault does not go with {Description}; let processes fail with --crashes";

    public string Show(Message message) => Networks[message.Bytes[0]].Show(message);

    /// <summary>Whether what has been held up for so many ticks may be for one more.</summary>
    public bool MayWait(int ticks) => MaxPause is not { } most || ticks < most;

    /// <summary>
    /// Whether a main step ends its process's pause. To wake from a sleep is no step of an algorithm, so it does only if something can be seen
    /// of it. Otherwise a process could pause twice between a sleep and what follows.
    /// </summary>
    public bool EndsPause(ReadOnlySpan<Event> step) => HasHandlers || step is not [{ Kind: EventKind.Sleep }];
}

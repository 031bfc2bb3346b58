namespace Doorway.Checker;

/// <summary>A pair of processes between which messages go, with its field of the state, and its number among the parts of the medium.</summary>
internal readonly record struct Link(int From, int To, int Field, int Part);

/// <summary>
/// Every step of a protocol that has <see cref="Surroundings"/>. After the registers, a state has a field for each channel, one for each process's
/// pause, and one for each kind of fault, which counts them. A send is an effect on a channel, as a block's write is on a register. This
/// class has the fields and the steps of single processes, and <c>SurroundingsSpace</c> puts the medium's steps together.
/// </summary>
internal sealed class SurroundingsSystem : WholeSystem
{
    /// <summary>The parts of the medium that an arc can name as its mover. Those of each process's alarms and restart follow, and then the channels.</summary>
    public const int ClockPart = 0,
        FaultPart = 1;

    /// <summary>A process has a local state for each way in which messages can have come, so its table is far larger than on registers.</summary>
    private int UsualNodes => 1 << (processes <= 2 ? 20 : 18);

    private readonly int processes;
    private readonly int ownParts;
    private readonly int mostLinks;
    private readonly Dictionary<(Link Link, Message Message), RegisterEffect> sends = [];
    private readonly int[] firstStates;

    public SurroundingsSystem(SearchTables tables, Surroundings rules)
        : base(tables)
    {
        Rules = rules;
        processes = tables.Processes.Length;
        ownParts = rules.Alarms.Count > 0 || rules.Restarts ? processes : 0;
        if (OwnPart(ownParts) > ProcessSet.Capacity)
            throw new LimitException($"a search can follow the alarms and restarts of {ProcessSet.Capacity - OwnPart(0)} processes");
        mostLinks = rules.HasNetwork ? Math.Min(processes * processes, ProcessSet.Capacity - OwnPart(ownParts)) : 0;
        Channels = new(rules.Kind, tables.Gate);
        tables.Progress.Growth?.Channels = Channels;
        firstStates = new int[mostLinks];
        foreach (var (from, to, message) in rules.InFlight)
        {
            var send = Sending(from, to, message);
            firstStates[send.Register - tables.Registers.Length] = send.After(firstStates[send.Register - tables.Registers.Length]);
        }
    }

    public Surroundings Rules { get; }

    public ChannelTable Channels { get; }

    /// <summary>Most pairs may never exchange a message, so each gets its field when it first does.</summary>
    public Link[] Links { get; private set; } = [];

    public int Parts => OwnPart(ownParts) + Links.Length;

    /// <summary>Each message that has been sent, with its link.</summary>
    public IEnumerable<(Link Link, Message Message)> Sent => sends.Keys;

    public int LossField => PauseField(processes);

    public int DuplicateField => LossField + 1;

    public int CrashField => LossField + 2;

    // A channel's field has no bits until it is needed.
    public override IEnumerable<long> Sizes =>
        [
            .. base.Sizes.Select((size, part) => part < processes && Rules.HasHandlers ? UsualNodes : size),
            .. Enumerable.Repeat(1L, mostLinks),
            .. Enumerable.Repeat((Rules.MaxPause ?? 0) + 1L, processes),
            Rules.Losses + 1,
            Rules.Duplicates + 1,
            Rules.Crashes + 1,
        ];

    public static int OwnPart(int process) => FaultPart + 1 + process;

    /// <summary>The process whose code a step of a part runs, if it is that of one.</summary>
    public int? ProcessOf(int part) =>
        part < OwnPart(0) ? null
        : part < OwnPart(ownParts) ? part - OwnPart(0)
        : Links[part - OwnPart(ownParts)].To;

    public int PauseField(int process) => processes + Tables.Registers.Length + mostLinks + process;

    /// <summary>The choice that delivers the message at a place in a channel, as an arc has it.</summary>
    public Choice DeliveryTo(int process, int from, int place) =>
        new OutsideStep(EventKind.Receive, process, place, (byte)from).Choice with
        {
            Process = LinkOf(from, process).Part,
        };

    public override Route RouteOf(int[] beginning, List<Choice> prefix, List<Choice>? loop = null, List<Choice>? afterwards = null)
    {
        var route = base.RouteOf(beginning, prefix, loop, afterwards);
        return route with { Steps = route.Steps.ConvertAll(choice => choice.IsOfMedium ? OutsideStep.Of(choice).Choice : choice) };
    }

    protected override int[][] Options() =>
        [.. base.Options(), .. firstStates.Concat(new int[CrashField + 1 - PauseField(0)]).Select(only => new[] { only })];

    protected override RegisterEffect[]? Effects(Event[] step)
    {
        var effects = base.Effects(step);
        for (var k = 0; k < step.Length; k++)
            if (step[k].Kind == EventKind.Send)
                effects = [.. effects ?? [], Sending(step[k].Process, step[k].Peer, Message.In(step.AsSpan(k)))];
        return effects;
    }

    private RegisterEffect Sending(int from, int to, Message message)
    {
        var link = LinkOf(from, to);
        return sends.TryGetValue((link, message), out var known)
            ? known
            : sends[(link, message)] = new(link.Field - processes, state => Channels.Adding(state, message));
    }

    private Link LinkOf(int from, int to)
    {
        foreach (var link in Links)
            if ((link.From, link.To) == (from, to))
                return link;
        if (Links.Length == mostLinks)
            throw new LimitException($"a search can follow the messages of {mostLinks} pairs of processes, and more pairs exchange some");
        Links = [.. Links, new(from, to, processes + Tables.Registers.Length + Links.Length, Parts)];
        return Links[^1];
    }
}

namespace Doorway.Model;

// What the kinds of event other than accesses keep in the fields.
internal partial struct Event
{
    /// <summary>Of a coin, a choice or another action without a register: how many results it can have.</summary>
    public readonly int Alternatives => Id;

    /// <summary>Whether it is the scheduler's choice of a mode for a lock's next attempt. Its result is 1 for the shared one.</summary>
    public bool ChoosesMode
    {
        readonly get => Kind == EventKind.Choose && Written == 1;
        set => Written = value ? 1 : 0;
    }

    /// <summary>Whether it is a fence that counts as the end of the write before it, so that a doorway ends only with it.</summary>
    public bool CompletesWrite
    {
        readonly get => Kind == EventKind.Fence && Written == 1;
        set => Written = value ? 1 : 0;
    }

    /// <summary>Of a fault: which one begins.</summary>
    public readonly Fault Fault => (Fault)Id;

    /// <summary>Whether it is the beginning of a doorway, or an entry, in shared mode.</summary>
    public readonly bool IsShared => Kind is EventKind.BeginDoorway or EventKind.Enter && Value == 1;

    /// <summary>Whether it is the note with which a lock's server begins.</summary>
    public readonly bool BeginsServing => Kind == EventKind.Rest && Value == Sections.Serves;

    /// <summary>Of a call or a return: the operation's number.</summary>
    public readonly int Operation => Id;

    /// <summary>Of a call: the code of its argument.</summary>
    public readonly long Argument => Value;

    /// <summary>Of a return: the code of what the call returned.</summary>
    public readonly long Returned => Value;

    /// <summary>Of a mark: the label's number.</summary>
    public readonly int Label => Id;

    /// <summary>The number of the ghost variable that is set, to the code in <see cref="Value"/>, or copied to.</summary>
    public readonly int Ghost => Id;

    /// <summary>The number of the ghost variable that is copied from.</summary>
    public readonly int SourceGhost => (int)Value;

    /// <summary>Of a ghost that carries a remark on a step of a specification: the phrase or the cell that it is about, and a value's code.</summary>
    public readonly (int Subject, long Code) Remark => (Round, Written);

    /// <summary>Of a release: the registers of a series that the process will not touch again below <see cref="Round"/>.</summary>
    public readonly IEnumerable<int> Released => Enumerable.Range(Id, (int)Value);

    /// <summary>Of an assertion that fails, or an error.</summary>
    public readonly string Message => MessageTable.Text(Value);

    /// <summary>Of an error: how the update before it went wrong, if one did, and the number that it would have written.</summary>
    public readonly (UpdateFailure Why, long Number) FailedUpdate => ((UpdateFailure)Id, Written);

    /// <summary>Of a send: the receiver. Of a delivery or a loss: the sender.</summary>
    public readonly int Peer => Id;

    /// <summary>Of a crash: whether the last steps of the process were lost.</summary>
    public readonly bool HasGap => Value == 1;

    /// <summary>Of a register's loss: which incarnation of the register took its place.</summary>
    public readonly long Birth => Written;

    /// <summary>An access, whose result is yet to come.</summary>
    public static Event OfAccess(EventKind kind, int process, int register, long written = 0, Site site = default) =>
        new()
        {
            Kind = kind,
            Process = (byte)process,
            Id = register,
            Written = written,
            Site = site,
        };

    /// <summary>An action of the process alone, whose result is yet to come.</summary>
    public static Event OfChoice(EventKind kind, int process, int alternatives, Site site) =>
        OfAccess(kind, process, alternatives, site: site);

    /// <summary>A note. Its <paramref name="subject"/> is the operation, the label, the ghost or the fault that it speaks of.</summary>
    public static Event OfNote(EventKind kind, int process, int subject = 0, long value = 0) =>
        new()
        {
            Kind = kind,
            Process = (byte)process,
            Id = subject,
            Value = value,
        };

    public static Event OfRemark(int process, int ghost, int subject, long code, Site site) =>
        OfNote(EventKind.GhostSet, process, ghost) with
        {
            Round = subject,
            Written = code,
            Site = site,
        };

    public static Event OfMessage(EventKind kind, int process, string text, (UpdateFailure Why, long Number) failedUpdate = default) =>
        OfNote(kind, process, (int)failedUpdate.Why, MessageTable.Of(text)) with
        {
            Written = failedUpdate.Number,
        };

    public static Event OfCrash(int process, bool hasGap) => OfPlatform(EventKind.Crash, process, hasGap ? 1 : 0);

    public static Event OfRestart(int process) => OfPlatform(EventKind.Restart, process, 0);

    /// <summary>A register refuses a crashed process from now on, and holds the <paramref name="code"/>.</summary>
    public static Event OfReset(int process, int register, long code) => OfPlatform(EventKind.Reset, process, code) with { Id = register };

    /// <summary>A register has started afresh with the <paramref name="code"/>, as the <paramref name="process"/> has noticed.</summary>
    public static Event OfLoss(int process, int register, int round, long code, long birth) =>
        OfPlatform(EventKind.Lost, process, code) with
        {
            Id = register,
            Round = round,
            Written = birth,
        };

    /// <summary>Any of those four, as a trace has it. Each is a whole step.</summary>
    public static Event OfPlatform(EventKind kind, int process, long value) =>
        OfNote(kind, process, value: value) with
        {
            Traits = EventTraits.EndsStep,
        };
}

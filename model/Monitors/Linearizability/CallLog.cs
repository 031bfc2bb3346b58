namespace Doorway.Model;

/// <summary>One call, with the times of the accesses at which it is likely to have taken effect.</summary>
internal sealed class LoggedCall(int process, int operation, long argument, int firstReturn)
{
    /// <summary>Its last write, its last and first update, and its first write. Each is 0 if it has made none.</summary>
    private (long LastWrite, long LastUpdate, long FirstUpdate, long FirstWrite) times;

    /// <summary>How many guesses <see cref="Moment"/> has.</summary>
    public const int Guesses = 4;

    public int Process => process;

    public int Operation => operation;

    public long Argument => argument;

    /// <summary>The number of the first return that came after it began.</summary>
    public int FirstReturn => firstReturn;

    /// <summary>Null while it is pending.</summary>
    public long? Result { get; set; }

    public long LastAccess { get; private set; }

    public bool HasWritten => times.LastWrite != 0;

    public long Moment(int guess) =>
        !HasWritten ? LastAccess
        : guess == 1 && times.LastUpdate != 0 ? times.LastUpdate
        : guess == 2 && times.FirstUpdate != 0 ? times.FirstUpdate
        : guess == 3 ? times.FirstWrite
        : times.LastWrite;

    public void Access(in Event access, long time)
    {
        LastAccess = time;
        if (access.Kind == EventKind.Read || access.Kind == EventKind.Update && access.Written == access.Value)
            return;
        times.LastWrite = time;
        times.FirstWrite = times.FirstWrite == 0 ? time : times.FirstWrite;
        if (access.Kind == EventKind.Update)
        {
            times.LastUpdate = time;
            times.FirstUpdate = times.FirstUpdate == 0 ? time : times.FirstUpdate;
        }
    }
}

/// <summary>A return, with the calls that were open just before it, its own among them. <paramref name="Ordinal"/> counts those of all operations.</summary>
internal sealed record LoggedReturn(LoggedCall Call, LoggedCall[] Open, long Time, long Ordinal);

/// <summary>The calls and returns since some point of an execution.</summary>
internal sealed class CallLog(int processes)
{
    private readonly LoggedCall?[] open = new LoggedCall?[processes];
    private readonly List<LoggedReturn> returns = [];
    private long time;

    /// <summary>The numbers of the returns that are kept run from this one up to <see cref="End"/>.</summary>
    public int First { get; private set; }

    public int End => First + returns.Count;

    /// <summary>How many calls have returned, with or without a meaning.</summary>
    public long Returned { get; private set; }

    /// <summary>The first return at which a call was open whose result has become known since this was last set.</summary>
    public int Unsettled { get; set; } = int.MaxValue;

    public LoggedReturn this[int number] => returns[number - First];

    public LoggedCall? OpenCall(int process) => open[process];

    public void Begin(int process, int operation, long argument) => open[process] = new(process, operation, argument, End);

    /// <summary>A return, or an access.</summary>
    public void Observe(in Event e)
    {
        time++;
        Returned += e.Kind == EventKind.Return ? 1 : 0;
        if (open[e.Process] is not { } call)
            return;
        if (e.OnRegister)
            call.Access(e, time);
        if (e.Kind != EventKind.Return)
            return;
        call.Result = e.Returned;
        Unsettled = Math.Min(Unsettled, call.FirstReturn);
        returns.Add(new(call, [.. open.OfType<LoggedCall>()], time, Returned));
        open[e.Process] = null;
    }

    public void DropBefore(int number)
    {
        returns.RemoveRange(0, number - First);
        First = number;
    }
}

namespace Doorway.Model;

/// <summary>One call in a log, with its result once that is known.</summary>
internal sealed class LoggedCall<TCall, TResult>(int caller, TCall call, int firstReturn)
{
    private LikelyMoments moments;

    public int Caller => caller;

    public TCall Call => call;

    /// <summary>The number of the first return that came after it began.</summary>
    public int FirstReturn => firstReturn;

    public bool HasReturned { get; private set; }

    /// <summary>The number of its own return. Like the result, this means nothing until it <see cref="HasReturned"/>.</summary>
    public int ReturnNumber { get; private set; }

    public TResult Result { get; private set; } = default!;

    public ref LikelyMoments Moments => ref moments;

    /// <summary>Whether it has returned this result, or still could.</summary>
    public bool Admits(TResult result) => !HasReturned || EqualityComparer<TResult>.Default.Equals(Result, result);

    public void Return(TResult result, int number, long time)
    {
        HasReturned = true;
        ReturnNumber = number;
        Result = result;
        moments.Return(time);
    }
}

/// <summary>A return, with the calls that were open just before it, its own among them.</summary>
internal sealed record LoggedReturn<TCall, TResult>(
    LoggedCall<TCall, TResult> Call,
    LoggedCall<TCall, TResult>[] Open,
    long Time,
    long Mark
);

/// <summary>The calls and returns since some point of a history.</summary>
internal sealed class CallLog<TCall, TResult>(int callers)
{
    private readonly LoggedCall<TCall, TResult>?[] open = new LoggedCall<TCall, TResult>?[callers];
    private readonly List<LoggedReturn<TCall, TResult>> returns = [];
    private long time;

    /// <summary>The numbers of the returns that are kept run from this one up to <see cref="End"/>.</summary>
    public int First { get; private set; }

    public int End => First + returns.Count;

    public LoggedReturn<TCall, TResult> this[int number] => returns[number - First];

    public LoggedCall<TCall, TResult>? OpenCall(int caller) => open[caller];

    public void Begin(int caller, TCall call) => open[caller] = new(caller, call, End);

    public void Access(int caller, AccessHint access)
    {
        time++;
        open[caller]?.Moments.Access(access, time);
    }

    public void Return(int caller, TResult result, long mark)
    {
        time++;
        var call = open[caller]!;
        call.Return(result, End, time);
        returns.Add(new(call, [.. open.OfType<LoggedCall<TCall, TResult>>()], time, mark));
        open[caller] = null;
    }

    public void DropBefore(int number)
    {
        returns.RemoveRange(0, number - First);
        First = number;
    }
}

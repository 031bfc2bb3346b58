namespace Doorway.Model;

/// <summary>A call as a model understands it. The model gives the three numbers their meanings, and equal ones make calls interchangeable.</summary>
internal readonly record struct Meaning(int Operation, long Argument = 0, long Result = 0)
{
    // The compiler's own go through a comparer for each part, which is slow until the runtime has optimized them.
    public bool Equals(Meaning other) => Operation == other.Operation && Argument == other.Argument && Result == other.Result;

    public override int GetHashCode() => unchecked((int)((Argument * 1_000_003 + Result) * 4 + Operation));
}

/// <summary>Some calls in an order that fits, and the call that it does not get past, or null if it has them all.</summary>
internal sealed record FittingOrder(IReadOnlyList<int> Calls, int? StuckAt);

/// <summary>
/// The calls of one key of a history, as those of one sort of object. It has numbers of its own for the calls that can matter, which leaves
/// out those that failed.
/// </summary>
internal abstract class ObjectModel(History history) : CallEffects
{
    private readonly List<CallInterval> intervals = [];
    private readonly List<int> sources = [];
    private readonly List<Meaning> meanings = [];
    private readonly Dictionary<Meaning, int> kinds = [];
    private readonly List<Meaning> meaningsOfKinds = [];

    /// <summary>By process, the last call that its next must follow.</summary>
    private readonly Dictionary<int, int> latest = [];

    /// <summary>What a message calls it, such as "the register".</summary>
    public abstract string Noun { get; }

    public virtual long Initial => 0;

    /// <summary>How many calls have a result that some state would rule out.</summary>
    public int CheckedResults { get; protected set; }

    public int Count => intervals.Count;

    protected History History => history;

    protected ValueTable Values => history.Values;

    /// <summary>The call of the history that one of this model's stands for.</summary>
    public int SourceOf(int call) => sources[call];

    public CallInterval IntervalOf(int call) => intervals[call];

    /// <summary>Their order if clocks differ by up to <paramref name="skew"/>.</summary>
    public CallOrder OrderUnder(long skew) => new(IntervalsUnder(skew));

    /// <summary>A state in words. <paramref name="order"/> leads to it, for a model whose states leave out what no call can see.</summary>
    public abstract string Show(long state, List<OrderStep> order);

    /// <summary>What stands against a call that no order explains, given what the object could have <paramref name="held"/>.</summary>
    public virtual string Objection(int call, string held) => $"{Noun} could have held {held}";

    /// <summary>Calls that a reader would look for, given that no order explains one, which met these states.</summary>
    public virtual IEnumerable<(int Call, string Role)> BearingOn(int call, IReadOnlyList<long> states) => [];

    /// <summary>The beginning of an order that fits, from what is known of the object and with no search; or null.</summary>
    public virtual FittingOrder? Plan() => null;

    /// <summary>
    /// Smaller histories that have an order if this one has, and that may show why a search is stuck at these positions. The smallest come
    /// first.
    /// </summary>
    public virtual IEnumerable<ObjectModel> Narrowings(IEnumerable<(long State, int[] Ready)> stuck) => [];

    protected CallInterval[] IntervalsUnder(long skew) =>
        [.. intervals.Select(each => each.End >= CallInterval.Never - 1 ? each : each with { End = each.End + skew })];

    protected Meaning MeaningOf(int call) => meanings[call];

    protected Meaning MeaningOfKind(int kind) => meaningsOfKinds[kind];

    /// <summary>The kind of the calls with this meaning, or -1 if there is none.</summary>
    protected int KindOf(Meaning meaning) => kinds.GetValueOrDefault(meaning, -1);

    /// <summary>Adds a call of the history that did not fail, with the interval that it has there.</summary>
    protected void Add(int source, Meaning meaning, bool isChecked = false)
    {
        var isOk = history[source].Outcome == CallOutcome.Ok;
        Add(source, meaning, history[source].Begin, isOk ? history[source].End : CallInterval.Never, isFollowed: isOk);
        CheckedResults += isOk && isChecked ? 1 : 0;
    }

    /// <summary>Adds a call with any interval. If it <paramref name="isFollowed"/>, the later calls of its process come after it.</summary>
    protected void Add(int source, Meaning meaning, long begin, long end, bool isFollowed)
    {
        var isNew = kinds.TryAdd(meaning, kinds.Count);
        if (isNew)
            meaningsOfKinds.Add(meaning);
        intervals.Add(new(begin, end, isNew ? kinds.Count - 1 : kinds[meaning], latest.GetValueOrDefault(history[source].Process, -1)));
        sources.Add(source);
        meanings.Add(meaning);
        if (isFollowed)
            latest[history[source].Process] = Count - 1;
    }

    /// <summary>Of the calls that pass a test, the last to begin before a call ends, or else the first after it; or nothing.</summary>
    protected IEnumerable<(int Call, string Role)> Nearest(int call, Func<Meaning, bool> test, string role)
    {
        var all = Enumerable.Range(0, Count).Where(other => other != call && test(meanings[other])).ToList();
        var before = all.Where(other => intervals[other].Begin <= intervals[call].End).OrderByDescending(other => intervals[other].Begin);
        return before.Concat(all.OrderBy(other => intervals[other].Begin)).Take(1).Select(other => (other, role));
    }
}

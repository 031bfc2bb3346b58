namespace Doorway.Model;

/// <summary>The built-in models, against which a history can be judged.</summary>
public enum HistoryModel
{
    /// <summary><c>acquire</c> and <c>release</c>.</summary>
    Lock,

    /// <summary><c>read</c> and <c>write</c>. It starts as null.</summary>
    Register,

    /// <summary>The same, and <c>cas</c> with the value <c>[old, new]</c>.</summary>
    CasRegister,

    /// <summary><c>get</c>, <c>put</c> and <c>append</c>. Each key starts as the empty string.</summary>
    Kv,

    /// <summary><c>enqueue</c>, and <c>dequeue</c>, which returns null if the queue is empty.</summary>
    Queue,

    /// <summary><c>add</c>, <c>remove</c>, <c>contains</c>, and <c>read</c>, which returns all elements.</summary>
    Set,

    /// <summary><c>add</c> and <c>read</c>. It starts at 0.</summary>
    Counter,
}

/// <summary>How to judge what a real system did. It needs either <see cref="As"/> or a <see cref="Specification"/>.</summary>
public sealed record HistoryOptions
{
    /// <summary>A built-in model.</summary>
    public HistoryModel? As { get; init; }

    /// <summary>An <see cref="ObjectSpecification"/>, or any object with a sequential specification.</summary>
    public ProtocolClass? Specification { get; init; }

    /// <summary>What a built-in model starts as, in JSON. Anything that is not JSON is taken as a string.</summary>
    public string? Initial { get; init; }

    /// <summary>By how much the clocks of two processes may differ. With it, calls are ordered by their times and not by their lines.</summary>
    public TimeSpan? Skew { get; init; }

    /// <summary>The properties to judge. By default, all for which the history has what they need.</summary>
    public IReadOnlyList<string> Properties { get; init; } = [];

    /// <summary>How many may hold a lock in shared mode. If no acquire names that mode, all are in it, as those of a semaphore are.</summary>
    public int? MostInside { get; init; }

    /// <summary>Whether a holder's second acquire nests. Otherwise its earlier hold counts as abandoned.</summary>
    public bool Reentrant { get; init; }

    /// <summary>So long after its call, an acquire has surely taken its place in the queue.</summary>
    public TimeSpan? DoorwayWithin { get; init; }

    /// <summary>After this long, linearizability is inconclusive.</summary>
    public TimeSpan MaxTime { get; init; } = TimeSpan.FromMinutes(5);

    /// <summary>The same, for the bytes that the search for an order takes.</summary>
    public long MaxMemory { get; init; } = 2L << 30;

    /// <summary>Sets what the flag of this name would, such as <c>With("skew", "5ms")</c>.</summary>
    /// <exception cref="BadInputException">There is no such setting, or no such value.</exception>
    public HistoryOptions With(string name, params string[] values) => HistorySettings.Rows.SetByName(this, name, values);
}

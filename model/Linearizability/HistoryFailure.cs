namespace Doorway.Model;

internal enum HistoryFailureKind
{
    /// <summary>A violation that was seen at once: no explanation of the history so far allows this return.</summary>
    NoExplanation,

    /// <summary>A violation that was seen later: no order gets past this return, given what the overlapping calls returned.</summary>
    NoOrder,

    /// <summary>The checker gave up, as the history has more explanations than it may keep.</summary>
    TooManyExplanations,

    /// <summary>The checker gave up, as it could neither find an order nor rule them all out.</summary>
    TooManyOrders,
}

/// <summary>The return at which a checker has found a history not linearizable, or has given up.</summary>
/// <param name="Kind">Which of those it is.</param>
/// <param name="Caller">Who made the call.</param>
/// <param name="Call">The call.</param>
/// <param name="Result">What it returned.</param>
/// <param name="Mark">The number that the checker was given with the return, by which its source can find it again.</param>
internal sealed record HistoryFailure<TCall, TResult>(HistoryFailureKind Kind, int Caller, TCall Call, TResult Result, long Mark)
{
    /// <summary>Where there is no explanation, the results that the call could have had.</summary>
    public IReadOnlyCollection<TResult> Allowed { get; init; } = [];

    /// <summary>Where there is no explanation, the specification's reason for refusing the call in some state, if it gave one.</summary>
    public Exception? Refusal { get; init; }
}

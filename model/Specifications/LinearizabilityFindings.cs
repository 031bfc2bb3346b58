namespace Doorway.Model;

/// <summary>Words the failure of a history with the names and values that a protocol has declared.</summary>
internal static class LinearizabilityFindings
{
    /// <summary>The events that begin and end a protocol's calls.</summary>
    public static EventKindSet Watches(Declaration declaration) =>
        EventKindSet.Of(EventKind.Call, EventKind.Return)
        | (declaration.LeavesCallsOpen ? EventKindSet.Of(EventKind.TimeOut, EventKind.Restart) : default);

    /// <summary><paramref name="mostExplanations"/> is the limit that the checker was given.</summary>
    public static Finding Of(Declaration declaration, HistoryFailure<CodedCall, long> failure, int mostExplanations)
    {
        var operation = declaration.OperationsById[failure.Call.Operation];
        var outcome =
            failure.Result == UnknownOutcomes.Result
                ? $"{operation.Call(failure.Call.Argument)} timed out"
                : operation.Returned(failure.Call.Argument, failure.Result);
        var returned = $"process {failure.Caller}'s {outcome}";
        var (kind, message) = failure.Kind switch
        {
            HistoryFailureKind.NoExplanation => (FindingKind.Violation, $"{returned}, but {WhyNot(operation, failure)}"),
            HistoryFailureKind.NoOrder => (
                FindingKind.Violation,
                $"{returned}, and no order of the calls explains that, given what those that overlap it returned"
            ),
            HistoryFailureKind.TooManyExplanations => (
                FindingKind.Limit,
                $"the overlapping calls can be ordered in more than {mostExplanations:N0} ways, which is the monitor's limit; "
                    + "use fewer processes (-n), a smaller workload, or fewer outcomes"
            ),
            _ => (
                FindingKind.Limit,
                $"no order was found in which {returned}, but the overlapping calls have too many to rule them all out, "
                    + "which is the monitor's limit; use fewer processes (-n), or fewer different values"
            ),
        };
        return new(Property.Linearizability, message, ProcessSet.All(declaration.Processes), kind);
    }

    private static string WhyNot(OperationInfo operation, HistoryFailure<CodedCall, long> failure)
    {
        var results = failure.Allowed.Where(code => code != UnknownOutcomes.Result).ToList();
        var allowed = results.Order().Take(4).Select(code => code < 0 ? "a value outside its domain" : operation.Result.Format(code));
        return results.Count > 0 ? $"the calls so far allow only {string.Join(" or ", allowed)}"
            : failure.Refusal is { } refusal ? $"the specification cannot take it in any order of the calls so far{Objection(refusal)}"
            : "the specification gives it no outcome in any order of the calls so far";
    }

    // Throwing is how a partial specification says that a call cannot happen, so this is no error of the protocol's.
    private static string Objection(Exception refusal)
    {
        var place = Site.Of(new(refusal, fNeedFileInfo: true)) is { } site ? $": {site} rules it out" : "";
        var hasOwnWords = refusal.Message != new InvalidOperationException().Message;
        return hasOwnWords ? $"{place} ({refusal.Message.ReplaceLineEndings(" ")})" : place;
    }
}

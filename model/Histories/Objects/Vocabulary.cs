namespace Doorway.Model;

/// <summary>Reads the operations and values of calls, for the built-in models.</summary>
internal sealed class Vocabulary(History history, string model, params string[] operations)
{
    private readonly Dictionary<int, string> known = [];

    /// <summary>The model's own word for a call's operation.</summary>
    /// <exception cref="BadInputException">The model has no such operation.</exception>
    public string OperationOf(int call)
    {
        if (known.TryGetValue(history[call].Operation, out var word))
            return word;
        var given = history.OperationOf(call).TrimStart(':');
        return known[history[call].Operation] = Array.Find(operations, own => own.Equals(given, StringComparison.OrdinalIgnoreCase))
            ?? throw history.Refusal(call, $"{model} has no operation '{ValueTable.Shorten(given)}', only {string.Join(", ", operations)}");
    }

    /// <summary>
    /// The argument of a call that returns nothing. Its second line may repeat that, or be the only one to have it, or say no more than that
    /// all went well. Any other value would be a result, which must not go unchecked.
    /// </summary>
    public int ArgumentOf(int call)
    {
        var (argument, result) = (history[call].Argument, history[call].Result);
        if (argument == ValueTable.Null && !IsAcknowledgement(result))
            return result;
        if (history[call].Outcome != CallOutcome.Ok || result == argument || result is ValueTable.Null or ValueTable.True)
            return argument;
        return IsAcknowledgement(result)
            ? argument
            : throw history.Refusal(
                call,
                $"{OperationOf(call)} was called with {history.Values.Show(argument)}, and returns {history.Values.Show(result)}, which {model} cannot check; "
                    + "repeat the value or leave it out, or write type fail if the call had no effect",
                atReturn: true
            );
    }

    public bool IsAcknowledgement(int value) => history.Values[value] is "\"ok\"" or "\"OK\"";

    /// <summary>For a call that may say by true or false what it found: that, or null if it only repeats its argument.</summary>
    public bool? AnswerOf(int call) =>
        history[call] is { Outcome: CallOutcome.Ok, Result: ValueTable.True or ValueTable.False } it && it.Result != it.Argument
            ? it.Result == ValueTable.True
            : null;

    /// <summary>The calls that can matter: all but those that failed, and the <paramref name="queries"/> that have no result.</summary>
    public IEnumerable<(int Call, string Operation)> Relevant(int[] calls, params string[] queries) =>
        calls
            .Select(call => (Call: call, Operation: OperationOf(call)))
            .Where(each =>
                history[each.Call].Outcome == CallOutcome.Ok
                || history[each.Call].Outcome == CallOutcome.Unknown && !queries.Contains(each.Operation)
            );
}

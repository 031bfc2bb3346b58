namespace Doorway.Model;

/// <summary>
/// Maelstrom, and Jepsen's tests of independent keys, have no field for the key. Each value is a pair of the key and the value proper.
/// A read, or another call that needs no argument, that is called with such a pair gives that away.
/// </summary>
internal static class KeyedValues
{
    public static void Unpack(History history)
    {
        var values = history.Values;
        var calls = Enumerable.Range(0, history.Calls.Count);
        var areKeyed =
            calls.All(call => history[call].Key == ValueTable.Null && values.ItemsOf(history[call].Argument) is [_, _])
            && calls.Any(call =>
                values.ItemsOf(history[call].Argument) is [_, ValueTable.Null]
                && history.OperationOf(call).TrimStart(':').ToLowerInvariant() is "read" or "get" or "dequeue" or "acquire"
            );
        if (!areKeyed)
            return;
        history.Notes.Add("each value was taken as a pair of a key and a value, as calls that need no argument have such pairs");
        foreach (var call in calls)
        {
            ref var it = ref history[call];
            var pair = values.ItemsOf(it.Argument)!;
            (it.Key, it.Argument) = (pair[0], pair[1]);
            if (values.ItemsOf(it.Result) is [var key, var result] && key == it.Key)
                it.Result = result;
            else if (it.Outcome == CallOutcome.Ok && it.Result != ValueTable.Null)
                throw history.Refusal(call, $"this value should be a pair that begins with the key {values.Show(it.Key)}", atReturn: true);
        }
    }
}

using System.Collections.Immutable;
using System.Text.Json;

namespace Doorway.Model.Tests;

/// <summary>The objects of the built-in models, and a stack, written as plainly as possible. States and values are JSON.</summary>
internal static class NaiveObject
{
    public static string Initial(string model) =>
        model switch
        {
            "kv" => "\"\"",
            "counter" => "0",
            "queue" or "set" or "stack" => "[]",
            _ => "null",
        };

    public static (string Operation, string Argument) Draw(string model, Random random, Func<int> value)
    {
        string[] operations = model switch
        {
            "register" => ["read", "write"],
            "cas-register" => ["read", "write", "cas"],
            "kv" => ["get", "get", "put", "append", "append"],
            "queue" => ["enqueue", "dequeue"],
            "set" => ["add", "add", "remove", "contains", "read"],
            "stack" => ["push", "pop"],
            _ => ["add", "read"],
        };
        var (operation, number) = (operations[random.Next(operations.Length)], value());
        return (
            operation,
            operation switch
            {
                "read" or "get" or "dequeue" or "pop" => "null",
                "cas" => $"[{random.Next(1, number + 2)},{number}]",
                "put" or "append" => $"\"{"a,b,ab,,c,ba,d,e,f,g,h,i,j,k".Split(',')[number - 1]}\"",
                "add" when model == "counter" && random.Next(5) == 0 => $"{-number}",
                "remove" or "contains" => $"{random.Next(1, number + 1)}",
                _ => $"{number}",
            }
        );
    }

    /// <summary>The next state and the result, or null for a <c>cas</c> that does not find its value.</summary>
    public static (string State, string Result)? Apply(string model, string state, string operation, string argument)
    {
        int[] Items(string json) => JsonSerializer.Deserialize<int[]>(json)!;
        string Spelled(IEnumerable<int> items) => $"[{string.Join(',', items)}]";
        string Has(bool expected) => Items(state).Contains(int.Parse(argument)) == expected ? "true" : "false";
        return operation switch
        {
            "read" or "get" => (state, state),
            "write" or "put" => (argument, argument),
            "append" => (state[..^1] + argument[1..], argument),
            "cas" => state == $"{Items(argument)[0]}" ? ($"{Items(argument)[1]}", argument) : null,
            "enqueue" or "push" => (Spelled([.. Items(state), int.Parse(argument)]), argument),
            "dequeue" => Items(state) is [var first, .. var rest] ? (Spelled(rest), $"{first}") : (state, "null"),
            "pop" => Items(state) is [.. var rest, var last] ? (Spelled(rest), $"{last}") : (state, "null"),
            "add" when model == "counter" => ($"{int.Parse(state) + int.Parse(argument)}", argument),
            "add" => (Spelled(Items(state).Union([int.Parse(argument)]).Order()), Has(false)),
            "remove" => (Spelled(Items(state).Except([int.Parse(argument)])), Has(true)),
            _ => (state, Has(true)),
        };
    }

    /// <summary>Whether some order of the calls of one key explains their results. It tries them all.</summary>
    public static bool IsLinearizable(DrawnHistory history, List<DrawnCall> calls)
    {
        string? Step(string state, DrawnCall call) =>
            Apply(history.Model, state, call.Operation, call.Argument) is var (next, result)
            && (!call.IsOk || call.Result == result || call.Operation is "add" or "remove" && call.Result == call.Argument)
                ? next
                : null;
        return HasOrder(history, calls.FindAll(call => call.Type != "fail"), Initial(history.Model), Step);
    }

    /// <summary>Every call that is ok must be in the order, and any other may be. <paramref name="step"/> gives null if a call does not fit.</summary>
    public static bool HasOrder<TState>(DrawnHistory history, List<DrawnCall> left, TState state, Func<TState, DrawnCall, TState?> step)
        where TState : class
    {
        bool MustWait(int k) =>
            left.Where(
                    (other, j) => other.IsOk && (other.Process == left[k].Process ? j < k : other.End + (history.Skew ?? 0) < left[k].Begin)
                )
                .Any();
        return !left.Exists(call => call.IsOk)
            || Enumerable
                .Range(0, left.Count)
                .Any(k =>
                    !MustWait(k) && step(state, left[k]) is { } next && HasOrder(history, [.. left[..k], .. left[(k + 1)..]], next, step)
                );
    }
}

[Protocol("stack")]
public sealed class StackSpecification : ObjectSpecification
{
    public StackSpecification(Setup setup)
        : base(setup)
    {
        var stack = setup.Specify(ImmutableList<int>.Empty);
        stack.Command("push", Any<int>(), (items, _, item) => items.Add(item));
        stack.Function("pop", Any<int?>(), (items, _) => items.IsEmpty ? (items, null) : (items.RemoveAt(items.Count - 1), items[^1]));
    }
}

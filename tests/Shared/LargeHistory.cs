namespace Doorway.Testing;

/// <summary>
/// The history of a sequential object under many clients, as JSON Lines. Each call takes effect at one moment, so the history is
/// linearizable unless it is spoilt. Half of the calls that time out take effect later.
/// </summary>
/// <param name="Model">One of <c>cas-register</c>, <c>kv</c>, <c>queue</c> and <c>stack</c>.</param>
/// <param name="Clients">How many calls can be open at once.</param>
/// <param name="Calls">How many there are.</param>
internal sealed record LargeHistory(string Model, int Clients, int Calls)
{
    public double Timeouts { get; init; }

    /// <summary>Whether one late call returns the very first value, or an item from the wrong end.</summary>
    public bool IsSpoilt { get; init; }

    public void Save(string path) => File.WriteAllLines(path, Lines());

    public IEnumerable<string> Lines()
    {
        var (random, store, names) = (new Random(1), new Store(Model), Enumerable.Range(0, Clients).ToArray());
        string Line(int client, string type, Call call, string value) =>
            $"{{\"process\": {names[client]}, \"type\": \"{type}\", \"f\": \"{call.Operation}\", {(Model == "kv" ? $"\"key\": \"{call.Key}\", " : "")}\"value\": {value}}}";
        if (store.First is { } first)
        {
            yield return Line(0, "invoke", first, first.Value);
            yield return Line(0, "ok", first, store.Apply(first)!);
        }

        Dictionary<int, (Call Call, bool HasHappened, string? Result)> open = [];
        List<Call> late = [];
        for (var begun = 0; begun < Calls || open.Count > 0; )
        {
            if (late.Count > 0 && random.Next(20) == 0)
            {
                store.Apply(late[0]);
                late.RemoveAt(0);
            }

            var client = random.Next(Clients);
            if (open.Remove(client, out var it))
            {
                if (it.HasHappened)
                    yield return Line(client, it.Result is null ? "fail" : "ok", it.Call, it.Result ?? it.Call.Value);
                else if (random.NextDouble() >= Timeouts)
                    open[client] = (it.Call, true, store.Apply(it.Call, mayErr: IsSpoilt && begun > Calls * 0.9));
                else
                {
                    late.AddRange(Enumerable.Repeat(it.Call, random.Next(2)));
                    yield return Line(client, "info", it.Call, it.Call.Value);
                    names[client] += Clients;
                }
            }
            else if (begun < Calls)
            {
                open[client] = (Draw(random, ++begun), false, null);
                yield return Line(client, "invoke", open[client].Call, open[client].Call.Value);
            }
        }
    }

    private Call Draw(Random random, int number) =>
        (Model, random.Next(12)) switch
        {
            ("kv", < 6) => new("get", random.Next(10), "null"),
            ("kv", var share) => new(share < 9 ? "put" : "append", random.Next(10), $"\"v{number};\""),
            ("cas-register", < 4) => new("read", 0, "null"),
            ("cas-register", < 8) => new("write", 0, $"{random.Next(5)}"),
            ("cas-register", _) => new("cas", 0, $"[{random.Next(5)}, {random.Next(5)}]"),
            _ when random.Next(100) < 52 => new(Model == "queue" ? "enqueue" : "push", 0, $"{number}"),
            _ => new(Model == "queue" ? "dequeue" : "pop", 0, "null"),
        };

    private sealed record Call(string Operation, int Key, string Value);

    private sealed class Store(string model)
    {
        private readonly string[] values = [.. Enumerable.Repeat(model == "kv" ? "\"\"" : "null", 10)];
        private readonly LinkedList<string> items = [];
        private bool hasErred;

        public Call? First =>
            model switch
            {
                "kv" => new("put", 0, "\"first;\""),
                "cas-register" => new("write", 0, "99"),
                _ => null,
            };

        /// <summary>The result, or null if the call fails.</summary>
        public string? Apply(Call call, bool mayErr = false)
        {
            var errs = mayErr && !hasErred && call is { Key: 0, Value: "null" };
            hasErred |= errs;
            switch (call.Operation)
            {
                case "read" or "get":
                    return errs ? First!.Value : values[call.Key];
                case "cas" when values[0] != call.Value[1..2]:
                    return null;
                case "enqueue" or "push":
                    items.AddLast(call.Value);
                    return call.Value;
                case "dequeue" or "pop":
                    var taken = call.Operation == "pop" == errs ? items.First : items.Last;
                    if (taken is not null)
                        items.Remove(taken);
                    return taken?.Value ?? "null";
                default:
                    values[call.Key] = call.Operation switch
                    {
                        "cas" => call.Value[4..5],
                        "append" => values[call.Key][..^1] + call.Value[1..],
                        _ => call.Value,
                    };
                    return call.Value;
            }
        }
    }
}

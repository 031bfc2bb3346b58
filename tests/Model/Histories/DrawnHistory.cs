using System.Text;
using System.Text.Json.Nodes;

namespace Doorway.Model.Tests;

/// <summary>A call of a drawn history. Its values are JSON, and its times are on its process's clock.</summary>
internal sealed record DrawnCall(int Process, int Key, string Operation, string Argument, bool IsShared, long Begin)
{
    public string Type { get; set; } = "open";

    public string Result { get; set; } = "null";

    public long End { get; set; }

    public long? Queued { get; set; }

    public bool IsOk => Type == "ok";
}

/// <summary>
/// A small history of a simulated object that is right most of the time. Its processes have clocks of their own, time out, and now and then
/// get a wrong answer.
/// </summary>
internal sealed class DrawnHistory
{
    public static readonly string[] Models = ["lock", "register", "cas-register", "kv", "queue", "set", "counter", "stack"];

    private const long Tick = 1_000_000;

    private readonly Random random;
    private readonly List<(int Process, string Text)> lines = [];
    private readonly string[] states;
    private readonly List<DrawnCall> holders = [];
    private readonly List<DrawnCall> late = [];
    private readonly long[] offsets;
    private readonly int values;
    private readonly bool hasQueues;
    private readonly bool hasModes;
    private long now;
    private int fresh;

    public DrawnHistory(int seed)
    {
        (random, Model) = (new(seed), Models[seed % Models.Length]);
        var (processes, calls) = (random.Next(2, 5), random.Next(3, Model == "lock" ? 15 : 11));
        (HasFileEach, Skew) = (random.Next(4) == 0, random.Next(2) == 0 ? random.Next(8) * Tick : null);
        offsets = [.. Enumerable.Range(0, processes).Select(_ => IsTimed ? random.Next((int)((Skew ?? 0) / Tick) + 2) : 0L)];
        states = [.. Enumerable.Repeat(NaiveObject.Initial(Model), random.Next(5) == 0 ? 2 : 1)];
        (values, hasQueues, hasModes) = (random.Next(3) == 0 ? 0 : random.Next(2, 4), random.Next(2) == 0, random.Next(3) == 0);
        MostInside = Model == "lock" && random.Next(4) == 0 ? 2 : null;
        Simulate(processes, calls, timeouts: random.Next(3) * 0.15, flaws: random.Next(3) * 0.15);
    }

    public string Model { get; }

    public long? Skew { get; }

    public int? MostInside { get; }

    public bool HasFileEach { get; }

    public bool IsTimed => HasFileEach || Skew is not null;

    /// <summary>In the order in which they began.</summary>
    public List<DrawnCall> Calls { get; } = [];

    public HistoryOptions Options =>
        new()
        {
            As = Model == "stack" ? null : Names.Parse<HistoryModel>(Model, "model"),
            Specification = Model == "stack" ? ProtocolClass.Of<StackSpecification>() : null,
            Skew = Skew is { } skew ? TimeSpan.FromTicks(skew / TimeSpan.NanosecondsPerTick) : null,
            MostInside = MostInside,
        };

    /// <summary>Where each process has a file, an empty one is added, so that there are several even if only one has called.</summary>
    public string[] Files =>
        HasFileEach
            ? [.. lines.GroupBy(line => line.Process).Select(file => string.Concat(file.Select(line => line.Text))), ""]
            : [string.Concat(lines.Select(line => line.Text))];

    public static HistorySource SourceOf(string text, int number = 0) =>
        new($"h{number}", () => new MemoryStream(Encoding.UTF8.GetBytes(text)));

    public override string ToString() => $"{Model}, skew {Skew}, at most {MostInside} inside:\n{string.Join("--\n", Files)}";

    private void Simulate(int processes, int calls, double timeouts, double flaws)
    {
        var open = new (DrawnCall Call, bool HasHappened)?[processes];
        for (var steps = 0; steps < 200 && (Calls.Count < calls || open.Any(each => each is not null) && random.Next(30) > 0); steps++)
        {
            now += IsTimed ? random.Next(2) : 0;
            if (late.Count > 0 && random.Next(4) == 0)
            {
                TakeEffect(late[0] with { }, isFlawed: false);
                late.RemoveAt(0);
            }

            var process = random.Next(processes);
            if (open[process] is not var (call, hasHappened))
                open[process] = Calls.Count < calls ? (Begin(process), false) : null;
            else if (hasHappened || random.NextDouble() < timeouts)
            {
                End(call, hasHappened, timesOut: !hasHappened || random.NextDouble() < timeouts);
                open[process] = null;
            }
            else if (call is { Operation: "acquire", Queued: null } && hasQueues)
                call.Queued = Say(call, "queued", "null");
            else
                open[process] = (call, TakeEffect(call, isFlawed: random.NextDouble() < flaws));
        }

        foreach (var (call, _) in open.OfType<(DrawnCall, bool)>())
            call.Type = "open";
    }

    private DrawnCall Begin(int process)
    {
        var last = Calls.FindLast(call => call.Process == process);
        var releases = last is { Operation: "acquire", Type: not "fail" }
            ? random.Next(8) > 0
            : last is { Operation: "release", IsOk: false } && random.Next(2) == 0;
        var (operation, argument) = Model == "lock" ? (releases ? "release" : "acquire", "null") : NaiveObject.Draw(Model, random, Value);
        var isShared = operation == "acquire" && (hasModes ? random.Next(3) > 0 : MostInside is not null);
        var call = new DrawnCall(process, releases ? last!.Key : random.Next(states.Length), operation, argument, isShared, 0);
        Calls.Add(call with { Begin = Say(call, "invoke", argument) });
        return Calls[^1];
    }

    private int Value() => values == 0 ? ++fresh : random.Next(1, values + 1);

    /// <summary>Returns false if the call has to wait.</summary>
    private bool TakeEffect(DrawnCall call, bool isFlawed)
    {
        call.Type = "ok";
        if (Model == "lock")
            return TakeLock(call, isFlawed);
        var from = isFlawed ? NaiveObject.Initial(Model) : states[call.Key];
        if (NaiveObject.Apply(Model, from, call.Operation, call.Argument) is not var (state, result))
            call.Type = "fail";
        else
            (states[call.Key], call.Result) = (isFlawed && random.Next(2) == 0 ? states[call.Key] : state, result);

        // An add or a remove need not say what it found.
        call.Result = Model == "set" && call.Operation is "add" or "remove" && random.Next(2) == 0 ? call.Argument : call.Result;
        return true;
    }

    private bool TakeLock(DrawnCall call, bool isFlawed)
    {
        if (call.Operation == "release" && random.Next(10) == 0)
        {
            call.Type = "fail";
            return true;
        }

        holders.RemoveAll(holder => holder.Process == call.Process && holder.Key == call.Key);
        if (call.Operation == "release")
            return true;
        if (!isFlawed && NaiveLock.KeepOut(holders.FindAll(holder => holder.Key == call.Key), call, MostInside))
        {
            call.Type = "fail";
            return random.Next(6) == 0;
        }

        holders.Add(call);
        call.Result = $"{(random.Next(10) == 0 ? fresh : ++fresh) + 1}";
        return true;
    }

    private void End(DrawnCall call, bool hasHappened, bool timesOut)
    {
        if (!hasHappened && random.Next(2) == 0)
            late.Add(call);
        call.Type = timesOut ? "info" : call.Type;
        call.End = Say(call, call.Type, call.IsOk ? call.Result : call.Argument);
    }

    private long Say(DrawnCall call, string type, string value)
    {
        now += IsTimed ? 0 : 1;
        var time = (now + offsets[call.Process]) * Tick;
        var line = new JsonObject
        {
            ["process"] = call.Process,
            ["type"] = type,
            ["f"] = call.Operation,
            ["key"] = states.Length > 1 ? call.Key : null,
            ["value"] = JsonNode.Parse(value),
            ["mode"] = call.Operation == "acquire" && (hasModes || call.IsShared) ? (call.IsShared ? "shared" : "exclusive") : null,
            ["time"] = time,
        };
        lines.Add((call.Process, line.ToJsonString() + "\n"));
        return time;
    }
}

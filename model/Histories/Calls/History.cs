using System.Runtime.InteropServices;

namespace Doorway.Model;

/// <summary>What real clients called and got back, from one or more files. The calls of each process are in their own order.</summary>
internal sealed class History(long? skew, bool hasSeveralFiles)
{
    public ValueTable Values { get; } = new();

    public List<HistoryCall> Calls { get; } = [];

    public List<HistoryProcess> Processes { get; } = [];

    public List<HistoryFault> Faults { get; } = [];

    public List<string> Files { get; } = [];

    /// <summary>What a reader of the verdict should know of the files.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>The operations that have a result, even if it is null, and whether each has an argument too. A specification has its own.</summary>
    public Dictionary<string, bool> Functions { get; } =
        new(StringComparer.OrdinalIgnoreCase)
        {
            ["read"] = false,
            ["get"] = false,
            ["dequeue"] = false,
        };

    /// <summary>Whether the calls are ordered by their times, and not by their lines.</summary>
    public bool IsTimed => skew is not null || hasSeveralFiles;

    /// <summary>A moment is surely before that of another process only if it is more than this much earlier.</summary>
    public long Skew => skew ?? 0;

    /// <summary>The earliest and the latest time on any line, or null if none has one.</summary>
    public (long First, long Last)? Times { get; set; }

    private int[] Numbers
    {
        get
        {
            if (field is not null)
                return field;
            int[] named = [.. Processes.Select(process => int.TryParse(process.Name, out var number) ? number : -1)];
            return field =
                !hasSeveralFiles && named.All(number => number >= 0) && named.Distinct().Count() == named.Length
                    ? named
                    : [.. Enumerable.Range(0, named.Length)];
        }
    }

    public ref HistoryCall this[int call] => ref CollectionsMarshal.AsSpan(Calls)[call];

    public string FileOf(int call) => Processes[this[call].Process].File;

    public string NameOf(int process) =>
        hasSeveralFiles ? $"{Processes[process].Name} of {Processes[process].File}" : Processes[process].Name;

    /// <summary>The number that a report has for a process: its name if all names are different numbers, and else its place among them.</summary>
    public int NumberOf(int process) => Numbers[process];

    public string OperationOf(int call) => Values.TextOf(this[call].Operation);

    public BadInputException Refusal(int call, string why, bool atReturn = false) =>
        new($"{FileOf(call)}:{(atReturn ? this[call].EndLine : this[call].Line)}: {why}");

    /// <summary>The calls of each key, in the order in which the keys first appear.</summary>
    public List<int[]> ByKey()
    {
        Dictionary<int, List<int>> calls = [];
        for (var call = 0; call < Calls.Count; call++)
        {
            if (!calls.TryGetValue(this[call].Key, out var ofKey))
                calls[this[call].Key] = ofKey = [];
            ofKey.Add(call);
        }

        return [.. calls.Values.Select(ofKey => ofKey.ToArray())];
    }

    /// <summary>Null for calls that name no key.</summary>
    public string? KeyOf(int call) => this[call].Key == ValueTable.Null ? null : Values.TextOf(this[call].Key);

    /// <summary>A call in words, such as <c>read() returned 3</c>.</summary>
    public string Describe(int call)
    {
        ref readonly var it = ref this[call];
        var isFunction = Functions.TryGetValue(OperationOf(call), out var hasArgument);
        var isQuery = it.Argument == ValueTable.Null || isFunction && !hasArgument;
        var ending = it.Outcome switch
        {
            CallOutcome.Unknown => ", outcome unknown",
            CallOutcome.Fail => " failed",
            _ when isFunction => $" returned {Values.Show(it.Result)}",
            _ => it.Result == it.Argument || it.Result == ValueTable.Null ? "" : $" returned {Values.Show(it.Result)}",
        };
        return $"{ValueTable.Shorten(OperationOf(call))}({(isQuery ? "" : Values.Show(it.Argument))}){ending}";
    }

    /// <summary>A violation that rests on some calls of one key.</summary>
    public Violation Violation(string property, string message, List<CitedCall> cited)
    {
        var key = KeyOf(cited[0].Number);
        int[] processes = [.. cited.Select(call => NumberOf(this[call.Number].Process)).Distinct()];
        return new(
            property,
            key is null ? message : $"on the key {ValueTable.Shorten(key)}, {message}",
            processes,
            Story: [],
            StepsLeftOut: 0
        )
        {
            Calls = cited,
            Key = key,
        };
    }

    public CitedCall Cite(int call, string? role = null) =>
        new(NameOf(this[call].Process), Describe(call))
        {
            File = FileOf(call),
            Line = this[call].Line,
            EndLine = this[call].EndLine == 0 ? null : this[call].EndLine,
            Role = role,
            Number = call,
        };
}

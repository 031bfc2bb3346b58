using System.Runtime.CompilerServices;
using Field = Doorway.Model.HistoryLine.Field;

namespace Doorway.Model;

/// <summary>Makes calls of the lines of one file, and refuses whatever leaves open what happened.</summary>
internal sealed class CallPairing(History history, InputWindow input)
{
    /// <summary>By so many nanoseconds the times in one file may contradict its lines, as threads stamp a line before they write it.</summary>
    private const long MostDisorder = 100_000_000;

    private const long LongestHistory = 10 * 365 * 86_400 * 1_000_000_000L;

    private readonly ValueTable values = history.Values;

    /// <summary>By the codes of their names, which a number and its digits in quotes do not share.</summary>
    private readonly Dictionary<int, Caller?> callers = [];
    private readonly Dictionary<int, LineType> types = [];
    private (long Time, int Line) latest = (HistoryCall.NoTime, 0);

    /// <summary>Lines are two apart, which leaves room for a moment between any two.</summary>
    private long momentOfLine;

    private enum LineType
    {
        Invoke,
        Ok,
        Fail,
        Info,
        Queued,
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(HistoryLine line)
    {
        momentOfLine += 2;
        if (line.Flaw is { } flaw)
            throw input.Refusal(flaw);
        if (line.Time != HistoryCall.NoTime)
            NoteTime(line.Time);
        if (CallerOf(Required(line, Field.Process, "process")) is not { } caller)
        {
            AddFault(line);
            return;
        }

        var type = TypeOf(Required(line, Field.Type, "type"));
        var moment = MomentOf(line, caller);
        if (type == LineType.Invoke)
            Begin(line, caller, moment);
        else
            Follow(line, caller, type, moment);
    }

    private static int OrNull(int code) => code == HistoryLine.Absent ? ValueTable.Null : code;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void NoteTime(long time)
    {
        var (first, last) = (Math.Min(history.Times?.First ?? time, time), Math.Max(history.Times?.Last ?? time, time));
        history.Times =
            last - first <= LongestHistory
                ? (first, last)
                : throw input.Refusal(
                    $"this time is more than ten years from an earlier one, so they have different units or origins; {TimeText.Advice}"
                );
    }

    private int Required(HistoryLine line, Field field, string name) =>
        OrNull(line[field]) is not ValueTable.Null and var code
            ? code
            : throw input.Refusal(
                $"this has no '{name}'; a line of a history is like {{\"process\": 0, \"type\": \"invoke\", \"f\": \"read\"}}"
            );

    /// <summary>Null for the nemesis.</summary>
    private Caller? CallerOf(int code)
    {
        if (callers.TryGetValue(code, out var caller))
            return caller;
        var name = values.TextOf(code);
        if (name.TrimStart(':') == "nemesis")
            return callers[code] = null;
        history.Processes.Add(new(input.Name, ValueTable.Shorten(name)));
        return callers[code] = new(history.Processes.Count - 1);
    }

    private LineType TypeOf(int code)
    {
        if (types.TryGetValue(code, out var type))
            return type;
        return Names.TryParse(values.TextOf(code).TrimStart(':'), out type)
            ? types[code] = type
            : throw input.Refusal($"the type {values.Show(code)} is none of invoke, ok, fail, info and queued");
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long MomentOf(HistoryLine line, Caller caller)
    {
        if (!history.IsTimed)
        {
            if (line.Time != HistoryCall.NoTime && latest.Time != HistoryCall.NoTime && latest.Time - line.Time > MostDisorder)
                throw input.Refusal(
                    $"this line's time is {TimeText.Format(latest.Time - line.Time)} before that of line {latest.Line}, so the lines are not in the order "
                        + "in which things happened; to order calls by their times, say by how much the clocks may differ, as in --skew 5ms"
                );
            latest = line.Time > latest.Time ? (line.Time, input.Line) : latest;
            return momentOfLine;
        }

        if (line.Time == HistoryCall.NoTime)
            throw input.Refusal("this has no 'time', which every line needs with --skew or with several files");
        if (caller.Latest != HistoryCall.NoTime && caller.Latest - line.Time > history.Skew)
            throw input.Refusal(
                $"the time of process {history.Processes[caller.Number].Name} goes back by {TimeText.Format(caller.Latest - line.Time)} here; "
                    + "if its clock was set back, give a --skew of at least that"
            );

        // A clock that was set back was wrong by no more than the skew before, and so is its last reading still.
        return caller.Latest = Math.Max(caller.Latest, line.Time);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Begin(HistoryLine line, Caller caller, long moment)
    {
        if (caller.Open is { } open)
            throw input.Refusal(
                $"process {history.Processes[caller.Number].Name} calls again, though its call in line {history[open].Line} has no outcome; "
                    + "end that with a line of type info, or give calls that overlap different processes"
            );
        caller.Open = history.Calls.Count;
        history.Calls.Add(
            new()
            {
                Process = caller.Number,
                Key = OrNull(line[Field.Key]),
                Operation = Required(line, Field.Operation, "f"),
                Argument = OrNull(line[Field.Value]),
                Mode = OrNull(line[Field.Mode]),
                Line = input.Line,
                Begin = moment,
                BeginTime = line.Time,
                End = HistoryCall.NoTime,
                EndTime = HistoryCall.NoTime,
                Queued = HistoryCall.NoTime,
            }
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Follow(HistoryLine line, Caller caller, LineType type, long moment)
    {
        if (caller.Open is not { } open)
            throw input.Refusal(
                $"this line of type {type.Name()} has no call: process {history.Processes[caller.Number].Name} has none open"
            );
        ref var call = ref history[open];
        RequireSame(line[Field.Operation], call.Operation, "f", call.Line);
        RequireSame(line[Field.Key], call.Key, "key", call.Line);
        if (call.Mode == ValueTable.Null)
            call.Mode = OrNull(line[Field.Mode]);
        RequireSame(line[Field.Mode], call.Mode, "mode", call.Line);
        if (type == LineType.Queued)
        {
            // One that has queued again has given up its earlier place.
            call.Queued = moment;
            return;
        }

        (call.Result, call.EndLine, call.End, call.EndTime) = (OrNull(line[Field.Value]), input.Line, moment, line.Time);
        call.Outcome = type switch
        {
            LineType.Ok => CallOutcome.Ok,
            LineType.Fail => CallOutcome.Fail,
            _ => CallOutcome.Unknown,
        };
        caller.Open = null;
    }

    private void RequireSame(int given, int ofCall, string name, int lineOfCall)
    {
        if (OrNull(given) != ValueTable.Null && given != ofCall)
            throw input.Refusal(
                $"this has the {name} {values.Show(given)}, but the process's open call in line {lineOfCall} has {values.Show(ofCall)}"
            );
    }

    private void AddFault(HistoryLine line)
    {
        var kind = OrNull(line[Field.Operation]) == ValueTable.Null ? "fault" : ValueTable.Shorten(values.TextOf(line[Field.Operation]));
        var text = OrNull(line[Field.Value]) == ValueTable.Null ? kind : $"{kind} {values.Show(line[Field.Value])}";
        var moment =
            !history.IsTimed ? momentOfLine
            : line.Time != HistoryCall.NoTime ? line.Time
            : history.Times?.Last ?? 0;
        history.Faults.Add(new(input.Name, input.Line, moment, line.Time, kind, text));
    }

    private sealed class Caller(int number)
    {
        public int Number => number;

        /// <summary>Its call that has no outcome yet.</summary>
        public int? Open { get; set; }

        public long Latest { get; set; } = HistoryCall.NoTime;
    }
}

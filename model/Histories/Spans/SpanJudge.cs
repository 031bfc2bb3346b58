using System.Diagnostics;
using System.Globalization;

namespace Doorway.Model;

/// <summary>
/// Judges a lock by its spans, as they come: late, twice, or never. Spans are added, and judged in rounds. Its memory is bounded by the window,
/// and by limits on spans and keys. One thread uses it at a time.
/// </summary>
internal sealed class SpanJudge(SpanTerms terms, TimeProvider time)
{
    /// <summary>How many spans of locks are kept within a window, and how many of any name are remembered as ancestors.</summary>
    public const int MostKept = 3_000_000,
        MostAncestors = 1_000_000;

    private const int LongestKey = 1000;
    private const int MostProcessesCounted = 10_000;
    private const int SpansBesideScene = 100;
    private const int KeysInScene = 20;

    private readonly Stopwatch watch = Stopwatch.StartNew();
    private readonly Ancestry ancestry = new(terms.Window is null ? int.MaxValue : MostAncestors);
    private readonly Dictionary<string, KeySpans> keys = [];

    /// <summary>The keys that have new spans, or pairs that further spans may settle.</summary>
    private readonly Dictionary<string, KeySpans> restless = [];
    private readonly Dictionary<string, Violation> violations = [];
    private readonly HashSet<string> processes = [];
    private SpanOrigin? lastOrigin;
    private (string Key, List<LockSpan> Spans)? sceneOfViolation;
    private string? lastKey;
    private int round;
    private long kept;
    private long latestEnd;

    /// <summary>Spans that ended before this have been forgotten.</summary>
    private long horizon;

    public SpanTerms Terms => terms;

    public SpanTally Tally { get; } = new();

    /// <summary>What there is to draw of the spans so far.</summary>
    public SpanScene Scene()
    {
        var (name, spans) = sceneOfViolation
            ?? (lastKey ?? "", keys.GetValueOrDefault(lastKey ?? "")?.Around(long.MaxValue, SpansBesideScene) ?? []);
        var notable = keys.Where(each => each.Value.LastHold is not null)
            .OrderByDescending(each => (each.Value.ConflictsFound > 0, each.Value.LastHold!.Value.End))
            .Take(KeysInScene);
        return new(Report(), name, spans, [.. notable.OrderBy(each => each.Key, StringComparer.Ordinal).Select(HoldersOf)]);
    }

    /// <summary>Returns why the span cannot be judged, or null if it is taken or is of no lock.</summary>
    public string? Add(in ReceivedSpan span)
    {
        Tally.Spans++;

        // An acquire that ended in an error is owed nothing.
        if (span.Role == SpanRole.Other || span is { Role: SpanRole.Waiting, IsError: true })
        {
            ancestry.Add(span, heldKey: 0);
            return null;
        }

        var why = FlawOf(span) ?? TryKeep(span);
        if (why is not null)
            (Tally.Refused, Tally.WhyRefused) = (Tally.Refused + 1, Tally.WhyRefused ?? why);
        return why;
    }

    /// <summary>Judges what has been added since the last round. Returns each property's first violation, in the round that finds it.</summary>
    public List<Violation> Judge()
    {
        List<Violation> found = [];
        foreach (var (name, key) in restless.ToList())
        {
            foreach (var conflict in key.Judge(round))
            {
                Tally.Conflicts[conflict.Property] = Tally.Conflicts.GetValueOrDefault(conflict.Property) + 1;
                if (violations.ContainsKey(conflict.Property))
                    continue;
                found.Add(violations[conflict.Property] = SpanVerdicts.ViolationOf(conflict, terms, terms.Names.Key is null ? null : name));
                var near = key.Around(conflict.Late.End, SpansBesideScene).Concat(conflict.Others).Append(conflict.Late);
                sceneOfViolation ??= (name, [.. near.DistinctBy(span => span.SpanId)]);
            }

            if (!key.UnsettledProperties.Any())
                restless.Remove(name);
        }

        round++;
        if (terms.Window is { } window)
            Forget(window);
        return found;
    }

    /// <summary>The report on all that has been judged.</summary>
    public Report Report()
    {
        var pending = restless.Values.SelectMany(key => key.UnsettledProperties).CountBy(property => property).ToDictionary();
        return SpanVerdicts.ReportOf(terms, Tally, violations, pending, processes.Count, watch.Elapsed);
    }

    private static long? TokenOf(string text) =>
        long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var token) ? token : null;

    private KeyHolders HoldersOf(KeyValuePair<string, KeySpans> key)
    {
        var last = key.Value.LastHold!.Value;
        return new(key.Key, [$"{last.Origin.Process}: {last.Describe(terms.Names)}"], key.Value.Holds)
        {
            Conflicts = key.Value.ConflictsFound,
        };
    }

    private string? FlawOf(in ReceivedSpan span) =>
        span.SpanId == 0 || span.TraceId == 0 ? "it has no id"
        : span.Start == 0 || span.End < span.Start || span.End > TimeText.Latest ? "its times are missing, or it ends before it begins"
        : terms.Names.Key is { } key && span.Key is null && span.Role == SpanRole.Held
            ? $"it has no attribute {key} to say which lock it is"
        : terms.Names.Key is { } name && span.Key is null ? $"a waiting span has no attribute {name} to say which lock it is"
        : span.Key?.Length > LongestKey ? $"its key is longer than {LongestKey:N0} characters"
        : span.Token is { } token && TokenOf(token) is null ? $"its token '{ValueTable.Shorten(token)}' is no whole number of 64 bits"
        : span.Mode is { } mode && LockModes.IsShared(mode) is null
            ? $"its mode '{ValueTable.Shorten(mode)}' is neither shared nor exclusive"
        : null;

    private string? TryKeep(in ReceivedSpan span)
    {
        var name = span.Key ?? "";
        if (terms.Window is not null && kept >= MostKept)
            return $"there were {MostKept:N0} spans within the window, which is the limit; shorten --window";
        if (!keys.TryGetValue(name, out var key))
        {
            if (keys.Count >= terms.MostKeys)
                return $"there were {terms.MostKeys:N0} keys within the window, which is the limit; raise --max-keys, or shorten --window";
            keys[name] = key = new(++Tally.Keys, terms, ancestry, Tally);
        }

        var held = Kept(span);
        key.Add(held);
        ancestry.Add(span, span.Role == SpanRole.Held ? key.Number : 0);
        (restless[name], lastKey, latestEnd, kept) = (key, name, Math.Max(latestEnd, held.End), kept + 1);
        Tally.Late += held.Start < horizon ? 1 : 0;
        Tally.HasModes |= span.Mode is not null;
        Tally.HasDoorways |= span.Role == SpanRole.Waiting && (span.Queued is not null || terms.DoorwayWithin is not null);
        if (!ReferenceEquals(span.Origin, lastOrigin) && processes.Count < MostProcessesCounted)
            processes.Add((lastOrigin = span.Origin).Process);
        return null;
    }

    private LockSpan Kept(in ReceivedSpan span)
    {
        var (start, end) = ((long)span.Start, (long)span.End);
        var token = span is { Role: SpanRole.Held, Token: { } text } ? TokenOf(text) : null;
        return new()
        {
            TraceId = span.TraceId,
            SpanId = span.SpanId,
            ParentId = span.ParentId,
            Start = start,
            End = end,
            Token = token ?? 0,
            HasToken = token is not null,
            HasMode = span.Mode is not null,
            DoorwayEnd =
                span.Queued >= span.Start && span.Queued <= span.End
                    ? (long)span.Queued
                    : Math.Min(end, start + terms.DoorwayWithin ?? end),
            IsShared = span.Mode is { } mode
                ? LockModes.IsShared(mode) == true
                : terms.Names.Mode is null && terms.Options.MostInside is not null,
            Origin = span.Origin,
            Line = span.Line,
            Role = span.Role,
            Round = round,
        };
    }

    private void Forget(TimeSpan window)
    {
        // A span from a clock that is far ahead must not make all others late.
        var now = (time.GetUtcNow() - DateTimeOffset.UnixEpoch).Ticks * TimeSpan.NanosecondsPerTick;
        horizon = Math.Max(horizon, Math.Min(latestEnd, now) - window.Ticks * TimeSpan.NanosecondsPerTick);

        // An idle key is kept for its highest token, as long as there is room.
        var isCrowded = keys.Count > terms.MostKeys / 2;
        kept = 0;
        foreach (var (name, key) in keys)
        {
            if (key.Count > 0)
                key.Forget(horizon);
            kept += key.Count;
            if (key.Count > 0 || !isCrowded)
                continue;
            keys.Remove(name);
            Tally.ForgottenTokens += key.HasTokens ? 1 : 0;
        }
    }
}

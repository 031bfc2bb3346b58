using System.Text;

namespace Doorway.Grains;

/// <summary>
/// Writes attempts as a history, by which they are then judged, so that a run and <c>doorway judge</c> have one set of rules. An acquire returns
/// at its first touch that counts, and a release is called at the last. Both only narrow the time for which the holder is known to be inside.
/// </summary>
internal sealed class RunHistory(RealDeclaration declaration, string name)
{
    public byte[] Write(IEnumerable<Attempt> attempts, IEnumerable<(Moment At, Incident Incident)> incidents)
    {
        var faults = incidents.Select(each =>
            (
                each.At,
                Fields: $"\"process\":\"nemesis\",\"type\":\"info\",\"f\":{ValueTable.Quote(each.Incident.Kind)},\"value\":{ValueTable.Quote(each.Incident.Message)}"
            )
        );
        var text = new StringBuilder();
        foreach (var (at, fields) in attempts.SelectMany(LinesOf).Concat(faults).OrderBy(line => line.At.Order))
            text.Append($"{{{fields},\"time\":{at.Time.Ticks * TimeSpan.NanosecondsPerTick}}}\n");
        return Encoding.UTF8.GetBytes(text.ToString());
    }

    /// <summary>The properties that were asked for, or else those for which these attempts have what they need.</summary>
    public string[] PropertiesOf(List<Attempt> attempts) =>
        declaration.Asked.Length > 0 || !declaration.IsLock
            ? declaration.Properties
            : Array.FindAll(declaration.Askable, property => property switch
                {
                    Property.TokenOrder => attempts.Exists(attempt => attempt.Result is not null),
                    Property.Fcfs => attempts.Exists(attempt => attempt.Queued is not null),
                    _ => true,
                });

    /// <summary>The record is read before this returns, and may change while the judging goes on.</summary>
    public Task<JudgedHistory> Judge(
        List<Attempt> attempts,
        IEnumerable<(Moment, Incident)> incidents,
        TimeSpan atMost,
        bool keepsOrders = false
    )
    {
        var bytes = Write(attempts, incidents);
        var options = declaration.Terms with
        {
            Properties = PropertiesOf(attempts),
            MaxTime = atMost < declaration.Terms.MaxTime ? atMost : declaration.Terms.MaxTime,
        };
        return Task.Run(() => HistoryJudge.Judge([new(name, () => new MemoryStream(bytes))], options, keepsOrders, CancellationToken.None));
    }

    private IEnumerable<(Moment At, string Fields)> LinesOf(Attempt attempt)
    {
        var mode = declaration.HasReaders || attempt.IsShared ? $",\"mode\":\"{LockModes.NameOf(attempt.IsShared)}\"" : "";
        string Line(string type, string operation, string? value = null) =>
            $"\"process\":{attempt.Process},\"type\":\"{type}\",\"f\":{ValueTable.Quote(operation)}{mode}{(value is null ? "" : $",\"value\":{value}")}";
        var ending = attempt.Outcome == CallOutcome.Unknown ? "info" : attempt.Outcome.Name();
        var death = attempt.IsCutShort ? ",\"error\":\"its process died\"" : "";
        yield return (attempt.Called, Line("invoke", attempt.Operation, attempt.Argument));
        if (attempt.Queued is { } queued)
            yield return (queued, Line("queued", attempt.Operation));
        if (attempt is { Entered: { } entered, LastTouch: { } last })
        {
            // The death of a holder is a release whose outcome is unknown.
            yield return (entered, Line("ok", attempt.Operation, attempt.Result));
            yield return (last, Line("invoke", "release"));
            if (attempt.Ended is { } released)
                yield return (released, Line(ending, "release") + death);
        }
        else if (attempt is { Left: not null, Ended: { } untouched })
            yield return (untouched, Line("info", attempt.Operation) + ",\"error\":\"the hold was lost before it was used\"");
        else if (attempt.Ended is { } returned)
            yield return (returned, Line(ending, attempt.Operation, attempt.Outcome == CallOutcome.Ok ? attempt.Result : null) + death);
    }
}

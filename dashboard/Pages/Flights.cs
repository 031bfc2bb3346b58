namespace Doorway.Dashboard;

internal enum Fate
{
    Received,

    /// <summary>It was received, and stayed in the network. The rest of its way is a flight of its own.</summary>
    Copied,
    Lost,

    /// <summary>Its receiver crashed, or was down.</summary>
    Vanished,
    InFlight,
}

/// <summary>A message's way, from the step that sent it to the one that ended it. A step is known by its number, and the start by 0.</summary>
internal sealed record Flight(int From, int To, string Text, long Sent, long? Ended, string Fate);

/// <summary>Pairs the sends of a trace with what became of them.</summary>
internal sealed class Flights
{
    private readonly Surroundings rules;
    private readonly Dictionary<(int From, int To), List<Flight>> open = [];
    private readonly List<Flight> ended = [];
    private ProcessSet down;

    public Flights(Surroundings rules)
    {
        this.rules = rules;
        foreach (var (from, to, message) in rules.InFlight)
            Begin(from, to, rules.Show(message), step: 0);
    }

    /// <summary>Those that did not end before the step <paramref name="first"/>, in the order of sending.</summary>
    public List<Flight> From(long first) =>
        [.. ended.Where(flight => flight.Ended >= first).Concat(open.Values.SelectMany(line => line)).OrderBy(flight => flight.Sent)];

    public void Follow(TraceStep step)
    {
        _ = Names.TryParse<EventKind>(step.Action, out var kind);
        if (step.From is { } sender)
            Arrive(open[(sender, step.Process)], step, kind);
        else if (kind == EventKind.Restart)
            down.Remove(step.Process);
        else if (kind == EventKind.Crash)
            Crash(step);
        foreach (var (to, text) in step.Sent ?? [])
            Begin(step.Process, to, text, step.Number);
    }

    private void Begin(int from, int to, string text, long step)
    {
        var flight = new Flight(from, to, text, step, null, Fate.InFlight.Name());
        open.TryAdd((from, to), []);
        if (down.Contains(to))
            End(flight, step, Fate.Vanished);
        else
            open[(from, to)].Add(flight);
    }

    private void Arrive(List<Flight> line, TraceStep step, EventKind kind)
    {
        var place = rules.Kind == NetworkKind.Fifo ? (int)step.Value!.Value : line.FindIndex(flight => flight.Text == step.Text);
        End(
            line[place],
            step.Number,
            kind == EventKind.Lose ? Fate.Lost
                : kind == EventKind.ReceiveCopy ? Fate.Copied
                : Fate.Received
        );
        if (kind != EventKind.ReceiveCopy)
            line.RemoveAt(place);
    }

    private void Crash(TraceStep step)
    {
        down.Add(step.Process);
        foreach (var line in open.Where(each => each.Key.To == step.Process).Select(each => each.Value))
        {
            line.ForEach(flight => End(flight, step.Number, Fate.Vanished));
            line.Clear();
        }
    }

    private void End(Flight flight, long step, Fate fate) => ended.Add(flight with { Ended = step, Fate = fate.Name() });
}

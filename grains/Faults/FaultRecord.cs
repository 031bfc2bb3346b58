namespace Doorway.Grains;

/// <summary>
/// The faults of a run, as far as they are known to have happened. One that has been sent becomes an incident only when whoever suffers it has
/// confirmed it; otherwise it becomes an incident that says that it has missed.
/// </summary>
internal sealed class FaultRecord
{
    /// <summary>How long a run waits for confirmations, before it starts and once it is over.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    private readonly List<Sent> sent = [];

    /// <summary>In the order of time, with the misses.</summary>
    public List<Incident> Incidents { get; } = [];

    /// <summary>Why the run has not been through what was planned for it, if so.</summary>
    public string? Doubt { get; private set; }

    /// <summary>Whether a planned fault has been sent, and not yet answered.</summary>
    public bool AwaitsPlanned => sent.Exists(each => each.IsPlanned);

    /// <summary><paramref name="occasion"/> ends the incident's sentence, and <paramref name="onOutcome"/> hears the miss, or null.</summary>
    public void Add(PlacedFault fault, TimeSpan now, string occasion, Task<Infliction> outcome, bool isPlanned, Action<string?>? onOutcome)
    {
        outcome.Ignore();
        sent.Add(new(fault, now, occasion, outcome, isPlanned, onOutcome));
    }

    public void Collect() => Conclude(sent.FindAll(each => each.Outcome.IsCompleted));

    public Task AwaitAnswers() => Retry.Quietly(sent.Select(each => each.Outcome), Patience);

    public async Task Close()
    {
        await AwaitAnswers();
        Conclude([.. sent]);
    }

    /// <summary>A fault that <paramref name="isOwed"/> was planned, and without it the run has not shown what was asked of it.</summary>
    public void Miss(Injection fault, TimeSpan now, string why, bool isOwed) => Miss(now, $"{fault} did not happen, as {why}", isOwed);

    private static double Seconds(TimeSpan time) => Math.Round(time.TotalSeconds, 2);

    private static string WordsFor(PlacedFault fault)
    {
        var (injection, silo, process) = fault;
        var whose = silo is null ? "all" : $"{silo.Name}'s";
        var deed = injection.Kind switch
        {
            InjectionKind.KillSilo => $"killed {silo!.Name}",
            InjectionKind.PauseSilo => $"paused {silo!.Name}",
            InjectionKind.AddSilo => "started another silo",
            InjectionKind.Partition => $"cut {silo!.Name}'s protocol messages off from the other silos",
            InjectionKind.StopProcess => $"told process {process} to stop",
            InjectionKind.PauseProcess => $"told process {process} to pause",
            InjectionKind.SkewClock =>
                $"set the clocks of {whose} processes {Durations.Format(injection.Skew!.Value.Duration())} {(injection.Skew > TimeSpan.Zero ? "ahead" : "back")}",
            _ => $"began to {injection.Kind.Name()} {injection.Rate * 100:0.###}% of {whose} protocol messages",
        };
        return injection.ForSeconds is null ? deed : $"{deed} for {Durations.Format(injection.Length)}";
    }

    private void Conclude(List<Sent> done)
    {
        foreach (var each in done)
        {
            sent.Remove(each);
            var (fault, injection) = (each.Fault, each.Fault.Injection);
            var outcome = each.Outcome.IsCompletedSuccessfully ? each.Outcome.Result : null;
            if (outcome is null)
                Miss(each.Time, $"{injection} was sent, and never confirmed", each.IsPlanned);
            else if (outcome.Miss is { } why)
                Miss(injection, each.Time, why, isOwed: each.IsPlanned && !outcome.IsMoot);
            else
                Note(
                    new(Seconds(each.Time + outcome.Delay), injection.Kind.Name(), WordsFor(fault) + each.Occasion)
                    {
                        Silo = fault.Silo?.Name ?? outcome.Added,
                        Process = fault.Process,
                        ForSeconds = injection.ForSeconds,
                    }
                );
            each.OnOutcome?.Invoke(outcome is null ? "it was never confirmed" : outcome.Miss);
        }
    }

    private void Miss(TimeSpan now, string message, bool isOwed)
    {
        Note(new(Seconds(now), IncidentKinds.Missed, message));
        if (isOwed)
            Doubt ??= message;
    }

    private void Note(Incident incident) =>
        Incidents.Insert(Incidents.FindLastIndex(earlier => earlier.Seconds <= incident.Seconds) + 1, incident);

    private sealed record Sent(
        PlacedFault Fault,
        TimeSpan Time,
        string Occasion,
        Task<Infliction> Outcome,
        bool IsPlanned,
        Action<string?>? OnOutcome
    );
}

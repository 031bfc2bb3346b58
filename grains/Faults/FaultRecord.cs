namespace Doorway.Grains;

/// <summary>A fault that somebody asks for while the run goes on. The answer is null once it has struck or lies in wait, or else says why not.</summary>
internal sealed record AskedFault(Injection Injection)
{
    public TaskCompletionSource<string?> Answer { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
}

/// <summary>
/// The faults of a run, as far as they are known to have happened. One that has been sent becomes an incident only when whoever suffers it has
/// confirmed it; otherwise it becomes an incident that says that it has missed.
/// </summary>
internal sealed class FaultRecord
{
    /// <summary>How long a run that is over waits for the last confirmations.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    private readonly List<Sent> sent = [];

    /// <summary>In the order of time, with the misses.</summary>
    public List<Incident> Incidents { get; } = [];

    /// <summary>Why the run has not been through what was planned for it, if so.</summary>
    public string? Doubt { get; private set; }

    /// <summary><paramref name="occasion"/> ends the incident's sentence, and <paramref name="onOutcome"/> hears the miss, or null.</summary>
    public void Add(PlacedFault fault, TimeSpan now, string occasion, Task<Infliction> outcome, bool isPlanned, Action<string?>? onOutcome)
    {
        outcome.Ignore();
        sent.Add(new(fault, now, occasion, outcome, isPlanned, onOutcome));
    }

    public void Collect() => Conclude(sent.FindAll(each => each.Outcome.IsCompleted));

    public async Task Close()
    {
        await Retry.Quietly(sent.Select(each => each.Outcome), Patience);
        Conclude([.. sent]);
    }

    public void Miss(Injection fault, TimeSpan now, string why) =>
        Note(new(Seconds(now), IncidentKinds.Missed, $"{fault} did not happen, as {why}"));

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
            InjectionKind.Partition => $"cut {silo!.Name}'s register messages off from the other silos",
            InjectionKind.StopProcess => $"told process {process} to stop",
            InjectionKind.PauseProcess => $"told process {process} to pause",
            InjectionKind.SkewClock =>
                $"set the clocks of {whose} processes {Durations.Format(injection.Skew!.Value.Duration())} {(injection.Skew > TimeSpan.Zero ? "ahead" : "back")}",
            _ => $"began to {injection.Kind.Name()} {injection.Rate * 100:0.###}% of {whose} register messages",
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
                Note(new(Seconds(each.Time), IncidentKinds.Missed, $"{injection} was sent, and never confirmed"));
            else if (outcome.Miss is { } why)
                Miss(injection, each.Time, why);
            else
                Note(
                    new(Seconds(each.Time), injection.Kind.Name(), WordsFor(fault) + each.Occasion)
                    {
                        Silo = fault.Silo?.Name ?? outcome.Added,
                        Process = fault.Process,
                        ForSeconds = injection.ForSeconds,
                    }
                );
            var miss = outcome is null ? "it was never confirmed" : outcome.Miss;
            if (miss is not null && each.IsPlanned && outcome?.IsMoot != true)
                Doubt ??= $"{injection} is not known to have happened, as {miss}";
            each.OnOutcome?.Invoke(miss);
        }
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

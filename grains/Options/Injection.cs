using System.Globalization;
using System.Text.Json.Serialization;

namespace Doorway.Grains;

// The numbers are part of the key of a stored experiment result.
internal enum InjectionKind
{
    KillSilo = 0,
    PauseSilo = 1,
    AddSilo = 2,
    Partition = 3,
    Drop = 4,
    Duplicate = 5,
    StopProcess = 6,

    /// <summary>Faults of the kinds above, one after another.</summary>
    Random = 7,
    PauseProcess = 8,
    SkewClock = 9,
}

/// <summary>
/// A fault to inject into a run: <c>KIND[:TARGET][:RATE%]@TIME[+DURATION]</c>. The target is a silo's number, or a process's. With an
/// <see cref="Aim"/> in place of the time, it is the process that the fault waits for.
/// </summary>
internal sealed record Injection(
    InjectionKind Kind,
    TimeSpan At,
    int? Target = null,
    TimeSpan? For = null,
    double Rate = Injection.DefaultRate
)
{
    private const double DefaultRate = 0.05;

    // The keys of stored experiment results have every property, so further ones must be left out while they are not used.
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Aim? Aim { get; init; }

    /// <summary>How far ahead a skewed clock is.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public TimeSpan? Skew { get; init; }

    [JsonIgnore]
    public bool StrikesProcess => Kind is InjectionKind.StopProcess or InjectionKind.PauseProcess;

    public bool NeedsOwnProcesses => Kind is InjectionKind.KillSilo or InjectionKind.PauseSilo;

    public bool ChangesSilos => NeedsOwnProcesses || Kind is InjectionKind.AddSilo or InjectionKind.Random;

    public bool DisturbsMessages => Kind is InjectionKind.Drop or InjectionKind.Duplicate;

    /// <summary>A silo's pause outlasts failure detection. Drops, duplicates, skew and random faults go on to the end.</summary>
    public TimeSpan Length =>
        For
        ?? Kind switch
        {
            InjectionKind.PauseSilo => TimeSpan.FromSeconds(6),
            InjectionKind.Partition or InjectionKind.PauseProcess => TimeSpan.FromSeconds(2),
            _ => RunOptions.GrainLifetime,
        };

    public static Injection Parse(string text)
    {
        var halves = text.Split('@');
        var what = halves[0].Split(':', StringSplitOptions.TrimEntries);
        var times = halves[^1].Split('+');
        var kind = Names.Parse<InjectionKind>(what[0], "fault to inject");
        if (halves.Length != 2 || times.Length > 2)
            throw new BadInputException($"'{text}' needs one time; write it like {kind.Name()}@2s");
        var aim = Aim.Parse(times[0]);
        var injection = new Injection(
            kind,
            aim is null ? Durations.Parse(times[0], "the time of a fault") : TimeSpan.Zero,
            For: times.Length > 1 ? Durations.ParsePositive(times[1], "the duration of a fault") : null
        )
        {
            Aim = aim,
        };
        injection = what.Skip(1)
            .Aggregate(injection, (soFar, part) =>
                soFar.With(part)
                ?? throw new BadInputException(
                    $"'{part}' in '{text}' is no target or rate of {kind.Name()}; write it like kill-silo:1@2s or drop:5%@0s+3s"
                )
            );
        return injection switch
        {
            { For: not null, Kind: InjectionKind.KillSilo or InjectionKind.AddSilo or InjectionKind.StopProcess } =>
                throw new BadInputException(
                    $"{kind.Name()} is for good, and takes no duration; did you mean '{injection with { For = null }}'?"
                ),
            { Aim: not null, Kind: InjectionKind.AddSilo or InjectionKind.Random } => throw new BadInputException(
                $"{kind.Name()} cannot be aimed at a process; give it a time, as in {kind.Name()}@2s"
            ),
            { Skew: null, Kind: InjectionKind.SkewClock } => throw new BadInputException(
                $"'{text}' does not say by how much; write it like skew-clock:1:500ms@2s"
            ),
            _ => injection,
        };
    }

    /// <summary>Refuses what could never happen in a run with these silos, if their number is known.</summary>
    public void Validate(int? silos, Declaration declaration, TimeSpan duration)
    {
        Aim?.In(declaration);
        if (At >= duration)
            throw new BadInputException($"{this} comes after the run's {Durations.Format(duration)}; make it earlier, or the run longer");
        var (count, what) = StrikesProcess || Aim is not null ? (declaration.Processes, "processes") : (silos, "silos");
        if (Target >= count)
            throw new BadInputException(
                $"{this} has no target: the {what} run from 0 to {count - 1}; did you mean '{this with { Target = count - 1 }}'?"
            );
    }

    public override string ToString()
    {
        var target = Target is null ? "" : $":{Target}";
        var rate = DisturbsMessages ? FormattableString.Invariant($":{Rate * 100:0.###}%") : "";
        var length = For is { } time ? $"+{Durations.Format(time)}" : "";
        var skew = Skew is { } ahead ? $":{(ahead < TimeSpan.Zero ? "-" : "")}{Durations.Format(ahead.Duration())}" : "";
        return $"{Kind.Name()}{target}{rate}{skew}@{Aim?.ToString() ?? Durations.Format(At)}{length}";
    }

    /// <summary>With one more part of its text, or null if it takes none like that.</summary>
    private Injection? With(string part)
    {
        if (part.EndsWith('%'))
            return
                DisturbsMessages
                && double.TryParse(part[..^1], NumberStyles.Float, CultureInfo.InvariantCulture, out var percent)
                && percent is > 0 and <= 100
                ? this with
                {
                    Rate = percent / 100,
                }
                : null;
        if (Kind is InjectionKind.AddSilo or InjectionKind.Random)
            return null;

        // An aimed fault's target is a process, which must not be taken for a silo.
        var number = Aim is null ? part.Replace("silo-", "", StringComparison.OrdinalIgnoreCase) : part;
        if (int.TryParse(number, NumberStyles.None, CultureInfo.InvariantCulture, out var target))
            return this with { Target = target };
        return Kind == InjectionKind.SkewClock
            ? this with
            {
                Skew = Durations.ParsePositive(part.TrimStart('-'), "the skew of a clock") * (part[0] == '-' ? -1 : 1),
            }
            : null;
    }
}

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
    CutLink = 10,
    SlowLink = 11,
    ResetLink = 12,

    /// <summary>One that real code declares. Users write its name in place of this.</summary>
    Own = 13,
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
    /// <summary>The silo on which the grains of real code live, as a target.</summary>
    public const string GrainSilo = "grains";

    private const double DefaultRate = 0.05;

    // The keys of stored experiment results have every property, so further ones must be left out while they are not used.
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Aim? Aim { get; init; }

    /// <summary>How far ahead a skewed clock is.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public TimeSpan? Skew { get; init; }

    /// <summary>How much later a slowed link passes on what it gets.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public TimeSpan? Lag { get; init; }

    /// <summary>For real code: the name of its own fault, of the service whose link is struck, or the <see cref="GrainSilo"/>.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Name { get; init; }

    /// <summary>The kinds that every protocol knows by name.</summary>
    public static IEnumerable<string> KindNames =>
        Enum.GetValues<InjectionKind>().Where(kind => kind != InjectionKind.Own).Select(Names.Name);

    [JsonIgnore]
    public string KindName => Kind == InjectionKind.Own ? Name! : Kind.Name();

    /// <summary>The time of the run before which it does not strike.</summary>
    [JsonIgnore]
    public TimeSpan Earliest => Aim?.From ?? At;

    /// <summary>Its <see cref="Length"/> in seconds, if it ends by itself.</summary>
    [JsonIgnore]
    public double? ForSeconds =>
        Length < RunOptions.GrainLifetime && Kind is not (InjectionKind.ResetLink or InjectionKind.Own) ? Length.TotalSeconds : null;

    [JsonIgnore]
    public bool StrikesLink => Kind is InjectionKind.CutLink or InjectionKind.SlowLink or InjectionKind.ResetLink;

    [JsonIgnore]
    public bool StrikesGrainSilo => Name == GrainSilo && (NeedsOwnProcesses || Kind == InjectionKind.SkewClock);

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
            InjectionKind.Partition or InjectionKind.PauseProcess or InjectionKind.Own => TimeSpan.FromSeconds(2),
            _ when StrikesLink => TimeSpan.FromSeconds(2),
            _ => RunOptions.GrainLifetime,
        };

    public static Injection Parse(string text)
    {
        var halves = text.Split('@');
        var what = halves[0].Split(':', StringSplitOptions.TrimEntries);
        var times = halves[^1].Split('+');

        // Only the protocol can tell whether another name is that of a fault of its own.
        var kind = Names.TryParse<InjectionKind>(what[0], out var known) ? known : InjectionKind.Own;
        var isOwn = kind == InjectionKind.Own;
        if (isOwn && (!RealSetup.IsName(what[0]) || halves.Length != 2))
            throw BadInputException.Unknown("fault to inject", what[0], KindNames);
        if (halves.Length != 2 || times.Length > 2)
            throw new BadInputException($"'{text}' needs one time; write it like {what[0]}@2s");
        var aim = Aim.Parse(times[0]);
        var injection = new Injection(
            kind,
            aim is null ? Durations.Parse(times[0], "the time of a fault") : TimeSpan.Zero,
            For: times.Length > 1 ? Durations.ParsePositive(times[1], "the duration of a fault") : null
        )
        {
            Aim = aim,
            Name = isOwn ? what[0] : null,
        };
        injection = what.Skip(1)
            .Aggregate(injection, (soFar, part) =>
                soFar.With(part)
                ?? throw (
                    isOwn
                        ? BadInputException.Unknown("fault to inject", what[0], KindNames)
                        : new BadInputException(
                            $"'{part}' in '{text}' is no target or rate of {kind.Name()}; write it like kill-silo:1@2s or drop:5%@0s+3s"
                        )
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
            { Lag: null, Kind: InjectionKind.SlowLink } => throw new BadInputException(
                $"'{text}' does not say by how much; write it like slow-link:200ms@critical+2s"
            ),
            _ => injection,
        };
    }

    /// <summary>Refuses what could never happen in a run with these silos, if their number is known.</summary>
    public void Validate(int? silos, Declaration declaration, TimeSpan duration)
    {
        RequireKnown([]);
        if (StrikesLink || StrikesGrainSilo)
            throw new BadInputException(
                $"{this} is for real code, and {declaration.Definition.Name} has only registers; partition and drop strike their messages"
            );
        Aim?.In(declaration);
        RequireWithin(duration, declaration.Processes, silos);
    }

    /// <exception cref="BadInputException">Its name is neither that of a kind, nor among the protocol's <paramref name="own"/>.</exception>
    public void RequireKnown(IEnumerable<string> own)
    {
        if (Kind == InjectionKind.Own && !own.Contains(Name))
            throw BadInputException.Unknown("fault to inject", Name!, KindNames.Concat(own));
    }

    public void RequireWithin(TimeSpan duration, int processes, int? silos)
    {
        if (Earliest >= duration)
            throw new BadInputException($"{this} comes after the run's {Durations.Format(duration)}; make it earlier, or the run longer");
        var (count, what) = StrikesProcess || Aim is not null ? (processes, "processes") : (silos, "silos");
        if (Target >= count)
            throw new BadInputException(
                $"{this} has no target: the {what} run from 0 to {count - 1}; did you mean '{this with { Target = count - 1 }}'?"
            );
    }

    /// <summary>The same fault at another time or, if it is aimed, from that time on. The time is cut to what a person would write.</summary>
    public Injection MovedTo(TimeSpan time)
    {
        var plain = TimeSpan.FromMilliseconds(10 * Math.Floor(time.TotalMilliseconds / 10));
        return Aim is null ? this with { At = plain } : this with { Aim = new(Aim.Place, Visit: 1) { From = plain } };
    }

    public override string ToString()
    {
        var target = Target is null ? "" : $":{Target}";
        var rate = DisturbsMessages ? FormattableString.Invariant($":{Rate * 100:0.###}%") : "";
        var length = For is { } time ? $"+{Durations.Format(time)}" : "";
        var skew = Skew is { } ahead ? $":{(ahead < TimeSpan.Zero ? "-" : "")}{Durations.Format(ahead.Duration())}" : "";
        var name = Name is null || Kind == InjectionKind.Own ? "" : $":{Name}";
        var lag = Lag is { } later ? $":{Durations.Format(later)}" : "";
        return $"{KindName}{name}{target}{rate}{skew}{lag}@{Aim?.ToString() ?? Durations.Format(At)}{length}";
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
        if (StrikesLink ? RealSetup.IsName(part) : Name is null && (this with { Name = part }).StrikesGrainSilo)
            return this with { Name = part };
        if (Kind == InjectionKind.SlowLink)
            return this with { Lag = Durations.ParsePositive(part, "the lag of a link") };
        return Kind == InjectionKind.SkewClock
            ? this with
            {
                Skew = Durations.ParsePositive(part.TrimStart('-'), "the skew of a clock") * (part[0] == '-' ? -1 : 1),
            }
            : null;
    }
}

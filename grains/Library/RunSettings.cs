namespace Doorway.Grains;

/// <summary>How far a run has got, summed over its instances.</summary>
/// <param name="Elapsed">The time so far.</param>
/// <param name="Operations">Critical sections entered, or calls completed.</param>
/// <param name="Accesses">Reads, writes and updates.</param>
/// <param name="OverlappingReads">Reads that overlapped a write.</param>
public readonly record struct RunProgress(TimeSpan Elapsed, long Operations, long Accesses, long OverlappingReads);

/// <summary>How a protocol is run. Each setting means what the flag of <c>doorway run</c> does, and has its default.</summary>
public sealed record RunSettings
{
    /// <summary>How long to run.</summary>
    public TimeSpan Duration
    {
        get => Options.Duration;
        init => Options = Options with { Duration = value };
    }

    /// <summary>Decides delays, flicker and faults. By default, a fresh one.</summary>
    public long? Seed { get; init; }

    /// <summary>The delay of each message, such as <c>0</c>, <c>2ms</c>, <c>0..5ms</c>, <c>exp:1ms</c> or <c>pareto:200us</c>.</summary>
    public string? Delay { get; init; }

    /// <summary>By default guided, or none if there is a <see cref="Delay"/> or something to <see cref="Inject"/>.</summary>
    public Adversary? Adversary { get; init; }

    /// <summary>Where registers live.</summary>
    public Placement Placement
    {
        get => Options.Placement;
        init => Options = Options with { Placement = value };
    }

    /// <summary>How many independent copies run.</summary>
    public int Instances
    {
        get => Options.Instances;
        init => Options = Options with { Instances = value };
    }

    /// <summary>Faults, such as <c>drop:5%@0s</c> or <c>stop-process:1@2s</c>.</summary>
    public IReadOnlyList<string> Inject { get; init; } = [];

    /// <summary>Whether registers outlive their silos.</summary>
    public bool Durable
    {
        get => Options.Durable;
        init => Options = Options with { Durable = value };
    }

    /// <summary>Whether a crashed process comes back.</summary>
    public bool Restart
    {
        get => Options.Restart;
        init => Options = Options with { Restart = value };
    }

    /// <summary>The real time of one tick of a protocol's timers.</summary>
    public TimeSpan Tick
    {
        get => Options.Tick;
        init => Options = Options with { Tick = value };
    }

    /// <summary>Where to write the trace. It is then also the <see cref="Report.Trace"/>.</summary>
    public string? TraceFile { get; init; }

    /// <summary>For real code: by name, the address or the connection string of a service. They are never printed or stored.</summary>
    public IReadOnlyDictionary<string, string> Services { get; init; } = new Dictionary<string, string>();

    /// <summary>Called many times a second.</summary>
    public Action<RunProgress>? Progress { get; init; }

    /// <summary>The settings that reach the grains as they are. <see cref="ToOptions"/> adds those whose defaults it has to work out.</summary>
    internal RunOptions Options { get; init; } = new();

    /// <summary>The settings that would give these options again.</summary>
    internal static RunSettings Of(RunOptions options) =>
        new()
        {
            Options = options,
            Seed = options.Seed,
            Delay = $"{options.Delay}",
            Adversary = options.Adversary,
            Inject = [.. options.Injections.Select(injection => $"{injection}")],
        };

    internal RunOptions ToOptions()
    {
        Numbers.Require(Instances, nameof(Instances), 1, RunOptions.MostInstances);
        if (Duration <= TimeSpan.Zero || Duration > Durations.Longest)
            throw new BadInputException($"a run's Duration must be above 0, and at most {Durations.Format(Durations.Longest)}");
        if (Tick < TimeSpan.FromMilliseconds(1) || Tick > TimeSpan.FromHours(1))
            throw new BadInputException($"a tick of {Durations.Format(Tick)} is out of range; it takes from 1ms to an hour");
        return Options with
        {
            Seed = Seed ?? Rng.FreshSeed(),
            Delay = Delay is null ? Grains.Delay.Default : Grains.Delay.Parse(Delay),
            Adversary = Adversary ?? (Delay is null && Inject.Count == 0 ? Grains.Adversary.Guided : Grains.Adversary.None),
            Injections = [.. Inject.Select(Injection.Parse)],
        };
    }
}

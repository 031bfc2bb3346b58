namespace Doorway.Grains;

/// <summary>How a protocol is run on a cluster.</summary>
// The keys of stored experiment results have these members by name and in this order.
internal sealed record RunOptions
{
    public const int MostInstances = 10_000;
    public static readonly TimeSpan DefaultDuration = TimeSpan.FromSeconds(5);

    /// <summary>Longer than any run. An idle register must not be collected, as its value would go with it.</summary>
    public static readonly TimeSpan GrainLifetime = TimeSpan.FromDays(8);

    private const int MostGrains = 500_000;

    /// <summary>Decides the delays, the flicker and the faults. The cluster's own timing is beyond it.</summary>
    public long Seed { get; init; }

    public TimeSpan Duration { get; init; } = DefaultDuration;

    /// <summary>An adversary takes only its typical value, as the shortest unit of its own pauses.</summary>
    public Delay Delay { get; init; } = Delay.Default;

    public Adversary Adversary { get; init; }

    public Placement Placement { get; init; }

    /// <summary>Whether registers outlive their silos.</summary>
    public bool Durable { get; init; }

    /// <summary>Whether a crashed process comes back.</summary>
    public bool Restart { get; init; }

    /// <summary>How many independent copies of the protocol run.</summary>
    public int Instances { get; init; } = 1;

    public IReadOnlyList<Injection> Injections { get; init; } = [];

    /// <summary>
    /// How long a run that is out of time waits for one more operation. Where silos can die, it must outlast their detection.
    /// </summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromSeconds(5);

    /// <summary>Whether a silo can die while the monitor lives on.</summary>
    public bool SilosCanDie { get; init; }

    /// <summary>Whether the client takes every judged step, as for a trace.</summary>
    public bool Follow { get; init; }

    /// <summary>Whether the first instance's progress comes with its <see cref="LiveState"/>.</summary>
    public bool IsWatched { get; init; }

    /// <summary>Whether the steps to a failure go into the <see cref="Ledger"/>, for others to look at.</summary>
    public bool KeepsCounterexample { get; init; }

    /// <summary>Whether processes move only when they are told to.</summary>
    public bool IsScripted { get; init; }

    /// <summary>Whether a lock's processes think at random throughout, and never start together on a beat.</summary>
    public bool IsSteady { get; init; }

    /// <summary>The real time of one tick of a protocol's timers.</summary>
    public TimeSpan Tick { get; init; } = TimeSpan.FromMilliseconds(50);

    /// <summary>Why a cluster, or a protocol on it, cannot have a fault of this kind; or null if it can.</summary>
    public static string? BarTo(Injection injection, Declaration declaration, Func<InjectionKind, string?> clustersBar) =>
        clustersBar(injection.Kind)
        ?? (
            injection.NeedsOwnProcesses && !CanTellLastSteps(declaration) && CrashEffects.NeedsEveryStep(declaration)
                ? $"{(declaration.Medium.Name is { } memory ? $"under {memory}" : "where registers meet messages or timers,")} a silo takes its processes' last steps with it, and these properties of {declaration.Definition.Name} need them all; "
                    + $"inject stop-process in place of {injection.Kind.Name()}"
                : null
        );

    /// <summary>
    /// Whether the monitor can know all that a process did which others have seen, though its silo has died. It cannot of a write that was delayed,
    /// or that lay between other steps than the process's own.
    /// </summary>
    public static bool CanTellLastSteps(Declaration declaration) =>
        declaration.Surroundings is { } around ? !around.IsReactive || declaration.Registers.IsEmpty : !declaration.Medium.HasParts;

    /// <summary>
    /// The protocol as this run judges it. A lock that has only registers may crash and begin again at any time, as its registers are then reset. For any
    /// other, to begin again is part of the scenario, and so is a number of crashes: as many as are injected, or one if an adversary is to choose it.
    /// </summary>
    public Declaration Applied(Declaration asked)
    {
        if (!Restart || asked.Scenario.Restart || asked is { IsLock: true, Surroundings: null, Durables: [] })
            return asked;
        var crashes = asked.Scenario.Crashes ?? (Adversary == Adversary.None || Injections.Count > 0 ? Surroundings.Most : 1);
        return new(asked.Definition, asked.Scenario with { Restart = true, Crashes = crashes }, asked.IsExhaustive);
    }

    /// <summary>For one instance that takes the steps which it is told to, and no others.</summary>
    public RunOptions Scripted() => this with { IsScripted = true, Duration = GrainLifetime, Instances = 1, Injections = [] };

    /// <summary>For silos that can die. The patience is longer than it takes to declare a paused one dead, and to reset its registers.</summary>
    public RunOptions AmongDeaths() => this with { Patience = TimeSpan.FromSeconds(12), SilosCanDie = true };

    /// <summary>Refuses, before anything starts, what cannot be done on a cluster of so many silos, if their number is known.</summary>
    public void Validate(Declaration declaration, int? silos, Func<InjectionKind, string?> barTo)
    {
        if (Restart && CrashEffects.BarToRestart(declaration) is { } why)
            throw new BadInputException($"{declaration.Definition.Name} {why}; leave out --restart");
        declaration = Applied(declaration);
        if ((long)Instances * (declaration.Processes + declaration.Registers.Length) is > MostGrains and var grains)
            throw new BadInputException(
                $"this run needs {grains:N0} grains, and the limit is {MostGrains:N0}; "
                    + $"use at most --instances {MostGrains / (declaration.Processes + declaration.Registers.Length)}"
            );
        foreach (var injection in Injections)
        {
            if (BarTo(injection, declaration, barTo) is { } bar)
                throw new BadInputException(bar);
            injection.Validate(silos, declaration, Duration);
        }
    }

    /// <summary>How often batches, parked reads and polls go round. It grows with the instances, so that their sum stays small.</summary>
    public TimeSpan Period => TimeSpan.FromMilliseconds(Math.Max(20, Instances));
}

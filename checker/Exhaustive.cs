namespace Doorway.Checker;

/// <summary>How far a check has got.</summary>
/// <param name="Elapsed">The time so far.</param>
/// <param name="States">The states of the current search.</param>
/// <param name="Depth">The steps that it has looked ahead.</param>
public readonly record struct CheckProgress(TimeSpan Elapsed, long States, int Depth);

/// <summary>What a check computes, and when it gives up as inconclusive.</summary>
public sealed record CheckOptions
{
    /// <summary>Whether to work out <see cref="Report.Bounds"/>.</summary>
    public bool Bounds { get; init; }

    /// <summary>In bytes. By default, half of the machine's or the container's memory.</summary>
    public long MaxMemory { get; init; } = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2;

    /// <summary>The most states of any one search.</summary>
    public long MaxStates { get; init; } = 1_000_000_000;

    /// <summary>The time for the whole check.</summary>
    public TimeSpan MaxTime { get; init; } = TimeSpan.FromMinutes(10);

    /// <summary>By default, one for each core.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Called often during a search.</summary>
    public Action<CheckProgress>? Progress { get; init; }
}

/// <summary>Tries every interleaving, flicker, choice and coin.</summary>
public static class Exhaustive
{
    /// <inheritdoc cref="Check(ProtocolClass, Scenario?, CheckOptions?, CancellationToken)"/>
    public static Report Check<T>(Scenario? scenario = null, CheckOptions? options = null) where T : Protocol =>
        Check(ProtocolClass.Of<T>(), scenario, options);

    /// <summary>Decides each property. A violated one comes with <see cref="Report.Trace"/>, which has been replayed to confirm it.</summary>
    /// <exception cref="BadInputException">The scenario does not fit the protocol, or its code breaks a rule.</exception>
    public static Report Check(ProtocolClass protocol, Scenario? scenario = null, CheckOptions? options = null, CancellationToken interrupt = default) =>
        Check(new Instance(protocol, scenario ?? new(), exhaustive: true), options ?? new(), interrupt);

    internal static Report Check(Instance instance, CheckOptions options, CancellationToken interrupt) =>
        Watchdog.Run(instance, () => new Verification(instance, options, interrupt).Run());
}

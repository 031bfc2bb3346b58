namespace Doorway.Model;

/// <summary>How a run took one injected fault. Each time counts from the fault, and is null if the run did not see that happen.</summary>
/// <param name="Seconds">When the fault was injected, from the start of the run.</param>
/// <param name="Kind">The kind of fault.</param>
public sealed record FaultRecovery(double Seconds, string Kind)
{
    /// <summary>Until the cluster took what was struck for crashed.</summary>
    public double? NoticedSeconds { get; init; }

    /// <summary>Until the next operation, leaving aside those that were under way and finished before the fault stopped the rest.</summary>
    public double? NextOperationSeconds { get; init; }

    /// <summary>Operations a second before the fault. It is null if too few came before it to give a rate.</summary>
    public double? ThroughputBefore { get; init; }

    /// <summary>Until nine tenths of that rate were back.</summary>
    public double? RecoveredSeconds { get; init; }
}

namespace Doorway.Model;

/// <summary>What the simulator did beside a guided run. None of it is among the run's own <see cref="Stats"/>.</summary>
/// <param name="Steps">The steps that it simulated.</param>
/// <param name="Schedules">The schedules that it tried.</param>
/// <param name="Followed">Whether the cluster could follow a failing schedule that it found; null if the verdict did not need one.</param>
public sealed record Scouting(long Steps, long Schedules, bool? Followed);

namespace Doorway.Protocols;

/// <summary>As <see cref="Lease"/>, with a resource that refuses old tokens. Two may still be inside, but the earlier can do no harm.</summary>
[Protocol(
    "lease-fenced",
    Family = Families.TimedLocks,
    MaxProcesses = 64,
    Source = Papers.Fencing + Papers.FromMemory,
    Summary = "A lease with fencing tokens: it loses exclusion to a long pause, and keeps fencing.",
    Claims = ["fencing", Property.DeadlockFreedom]
)]
internal sealed class LeaseFenced(Setup setup) : Lease(setup)
{
    protected override bool IsFenced => true;
}

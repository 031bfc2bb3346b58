namespace Doorway.Protocols;

/// <summary>Three-Bit in which a trying process keeps making sure that its y says so.</summary>
[Protocol(
    "three-bit-stabilizing",
    Processes = 3,
    MaxProcesses = 64,
    Source = Papers.MutualExclusion + ", Theorem 6",
    Summary = "Three-Bit that recovers from a transient fault.",
    Claims = [Property.Exclusion, Property.DeadlockFreedom, Property.LockoutFreedom]
)]
public sealed class ThreeBitStabilizing(Setup setup) : ThreeBit(setup)
{
    private protected override Routine AtL2(Register<bool> trying) => trying.WriteIfChanged(true);
}

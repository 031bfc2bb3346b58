namespace Doorway.Protocols;

/// <summary>One-Bit in which a waiting process keeps correcting its own bit.</summary>
[Protocol(
    "one-bit-stabilizing",
    Processes = 3,
    MaxProcesses = 64,
    Source = Papers.MutualExclusion + ", Theorem 4",
    Summary = "One-Bit that recovers from a transient fault."
)]
public sealed class OneBitStabilizing(Setup setup) : OneBit(setup)
{
    /// <summary>What an enclosing lock needs done whenever this one retries or waits for a lower process.</summary>
    internal Func<int, Routine> Repair { get; init; } = _ => default;

    /// <summary>For an enclosing lock, while it keeps the process out of this one.</summary>
    internal Routine KeepLowered(int i) => X[i].WriteIfChanged(false);

    private protected override Routine AtL(int i) => Repair(i);

    private protected override async Routine WhileRaised(int i, int j, bool own)
    {
        while (await X[j].Read())
        {
            await X[i].WriteIfChanged(own);
            if (j < i)
                await Repair(i);
        }
    }
}

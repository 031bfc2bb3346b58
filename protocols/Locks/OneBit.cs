namespace Doorway.Protocols;

/// <summary>Raise your bit; back off for any lower process whose bit is up; wait for the higher ones.</summary>
[Protocol(
    "one-bit",
    Processes = 3,
    MaxProcesses = 64,
    Source = Papers.MutualExclusion + ", Figure 1",
    Summary = "One safe bit a process. Higher processes can be locked out."
)]
public class OneBit(Setup setup) : LockProtocol(setup)
{
    private protected RegisterArray<bool> X { get; } = setup.PerProcess("x", Domain.Bool, false, Safe);

    /// <inheritdoc/>
    protected sealed override async Routine Enter(int i)
    {
        l:
        await AtL(i);
        await X[i].Write(true);
        for (var j = 0; j < i; j++)
        {
            if (!await X[j].Read())
                continue;
            await X[i].Write(false);
            await WhileRaised(i, j, own: false);
            goto l;
        }

        for (var j = i + 1; j < N; j++)
            await WhileRaised(i, j, own: true);
    }

    /// <inheritdoc/>
    protected sealed override async Routine Exit(int i) => await X[i].Write(false);

    private protected virtual Routine AtL(int i) => default;

    /// <summary>Waits for j's bit to be down. Meanwhile i's own should be <paramref name="own"/>.</summary>
    private protected virtual async Routine WhileRaised(int i, int j, bool own) => await X[j].Until(raised => !raised);
}

namespace Doorway.Protocols;

/// <summary>
/// Figure 6's multisussus: a sussus (Figure 4) for each round. Two sides each try to tell the other a value, and at least one
/// knows that it has.
/// </summary>
/// <param name="setup">Where to declare the registers.</param>
/// <param name="values">What a side can tell.</param>
/// <param name="process">The process that plays each side.</param>
internal sealed class MultiSussus<T>(Setup setup, Domain<T> values, Func<int, int> process)
    where T : struct
{
    private readonly RegisterSeries<T?> A = setup.Series("A", 2, Domain.Optional(values), null, Atomic, process);
    private readonly RegisterSeries<bool> B = setup.Series("B", 2, Domain.Bool, false, Atomic, process);

    /// <summary>Plays a round. A side plays each round at most once, in rising order.</summary>
    public async Routine<(bool Success, T? OutValue)> Play(int round, int self, T v)
    {
        await A[round, self].Write(v);
        var outValue = await A[round, 1 - self].Read();
        var success = true;
        if (outValue is not null)
        {
            await B[round, self].Write(true);
            success = await B[round, 1 - self].Read();
        }

        A.ReleaseBelow(round + 1);
        B.ReleaseBelow(round + 1);
        return (success, outValue);
    }
}

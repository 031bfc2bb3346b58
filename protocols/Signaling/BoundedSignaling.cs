namespace Doorway.Protocols;

/// <summary>
/// BSig (Figures 6 and 7): each of two sides writes a value of its own, and either reads F of the two from flags that are only
/// seven times as large as the range of F.
/// </summary>
internal sealed class BoundedSignaling<T, TResult> : ISignaling<T, TResult>
    where T : struct
{
    private readonly MultiSussus<(T Val, Timestamp TS)> sussus;
    private readonly RegisterArray<(TResult Val, Timestamp TS)> flag;
    private readonly Func<T, T, TResult> f;

    // By side. A process uses only the entry of the side that it plays.
    private readonly (T Val, Timestamp TS)[] otherVal;
    private Timestamp nextts = Timestamp.T2;
    private int round;

    /// <summary>
    /// Side s is played by <paramref name="process"/>(s), and first believes that the other holds <paramref name="believed"/>[s].
    /// </summary>
    public BoundedSignaling(
        Setup setup,
        Domain<T> values,
        Domain<TResult> results,
        Func<T, T, TResult> f,
        (T, T) initial,
        Func<int, int> process,
        (T, T)? believed = null
    )
    {
        this.f = f;
        flag = setup.Array(
            "Flag",
            2,
            Domain.Pair(results, Timestamps.All),
            (f(initial.Item1, initial.Item2), Timestamp.T1),
            Atomic,
            process
        );
        sussus = new(setup, Domain.Pair(values, Timestamps.All), process);
        var (of0, of1) = believed ?? (initial.Item2, initial.Item1);
        otherVal = [(of0, Timestamp.T1), (of1, Timestamp.T1)];
    }

    public RegisterArray<(TResult Val, Timestamp TS)> Flags => flag;

    public async Routine<TResult> Read(int self)
    {
        var readFlag = await flag[1 - self].Read();
        var own = await flag[self].Read();
        return own.TS.Beats(readFlag.TS) ? own.Val : readFlag.Val;
    }

    public Routine<int> Write(int self, T newVal) => Write(self, newVal, null);

    /// <summary>If <paramref name="leaveEarly"/> accepts the new value and the other's, the flag stays as it is (section 4.5).</summary>
    public async Routine<int> Write(int self, T newVal, Func<T, T, bool>? leaveEarly)
    {
        for (var rounds = 1; ; rounds++)
        {
            var ts = nextts;
            var (success, outValue) = await sussus.Play(++round, self, (newVal, ts));
            otherVal[self] = outValue ?? otherVal[self];
            nextts = Timestamps.Dominate(otherVal[self].TS, (await flag[1 - self].Read()).TS);
            var other = otherVal[self].Val;
            if (leaveEarly?.Invoke(newVal, other) == true)
                return rounds;
            if (!success)
                continue;
            await flag[self].Write((self == 0 ? f(newVal, other) : f(other, newVal), ts));
            return rounds;
        }
    }
}

namespace Doorway.Protocols;

/// <summary>Figure 6, for any F.</summary>
internal sealed class Signaling<T, TResult>(
    Setup setup,
    Domain<T> values,
    Domain<TResult> results,
    Func<T, T, TResult> f,
    (T, T) initial,
    int highestRound
) : ISignaling<T, TResult>
    where T : struct
{
    private readonly RegisterArray<(int Timestamp, TResult Val)> flag = setup.PerProcess(
        "Flag",
        Domain.Pair(Domain.Range(0, highestRound), results),
        (0, f(initial.Item1, initial.Item2)),
        Atomic
    );

    private readonly MultiSussus<T> sussus = new(setup, values, side => side);
    private readonly T[] otherVal = [initial.Item2, initial.Item1];
    private int round;

    public async Routine<TResult> Read(int self)
    {
        var readFlag = await flag[1 - self].Read();
        var own = await flag[self].Read();
        return own.Timestamp > readFlag.Timestamp ? own.Val : readFlag.Val;
    }

    public async Routine<int> Write(int self, T newVal)
    {
        for (var rounds = 1; ; rounds++)
        {
            var (success, outValue) = await sussus.Play(++round, self, newVal);
            otherVal[self] = outValue ?? otherVal[self];
            if (!success)
                continue;
            await flag[self].Write((round, self == 0 ? f(newVal, otherVal[self]) : f(otherVal[self], newVal)));
            return rounds;
        }
    }
}

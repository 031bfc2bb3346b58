namespace Doorway.Model;

/// <summary>A register behind a real client, which begins as null. Name it by <see cref="RealSetup.Key"/>.</summary>
/// <param name="setup">Where the register declares its services, parameters and faults.</param>
public abstract class RealRegister(RealSetup setup) : RealObject(setup, new() { As = HistoryModel.CasRegister })
{
    private long? lastRead;

    private bool HasCompareAndSet =>
        ((Func<long, long, CancellationToken, Task<bool>>)CompareAndSet).Method.DeclaringType != typeof(RealRegister);

    internal sealed override async Task<bool> IsAsNew(CancellationToken stop) => await Read(stop).ConfigureAwait(false) is null;

    /// <summary>The value, or null if none has been written.</summary>
    protected abstract Task<long?> Read(CancellationToken stop);

    /// <summary>Returns once the value is written.</summary>
    protected abstract Task Write(long value, CancellationToken stop);

    /// <summary>Writes the value if the register has the expected one, and says whether it did. It is called only if it is overridden.</summary>
    protected virtual Task<bool> CompareAndSet(long expected, long value, CancellationToken stop) =>
        throw new NotSupportedException("this register has no compare-and-set");

    /// <inheritdoc/>
    protected sealed override RealCall NextCall(Random random)
    {
        if (random.Next(2) == 0)
            return new("read", null, async stop => lastRead = await Read(stop).ConfigureAwait(false));
        var value = FreshValue();
        return HasCompareAndSet && lastRead is { } expected && random.Next(2) == 0
            ? new("cas", (expected, value), async stop =>
                await CompareAndSet(expected, value, stop).ConfigureAwait(false) ? null : RealCall.Failed
            )
            : RealCall.Doing("write", value, stop => Write(value, stop));
    }
}

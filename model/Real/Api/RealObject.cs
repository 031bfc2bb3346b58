namespace Doorway.Model;

/// <summary>An object behind a real client. Each process makes one call after another, and all calls are judged as a history.</summary>
/// <param name="setup">Where the object declares its services, parameters and faults.</param>
/// <param name="model">What the calls must fit, as for <see cref="HistoryJudge"/>. The object must begin as this model does.</param>
public abstract class RealObject(RealSetup setup, HistoryOptions model) : RealProtocol(setup)
{
    internal sealed override HistoryOptions Terms => model;

    /// <summary>After this long a call is left behind, with an unknown outcome.</summary>
    protected virtual TimeSpan Timeout => TimeSpan.FromSeconds(1);

    internal TimeSpan Patience => Timeout;

    internal RealCall Draw(Random random) => NextCall(random);

    /// <summary>False if the object plainly has something left from before the run.</summary>
    internal virtual Task<bool> IsAsNew(CancellationToken stop) => Task.FromResult(true);

    /// <summary>Chooses what this process does next.</summary>
    protected abstract RealCall NextCall(Random random);

    /// <summary>A positive number that no other call of this run gets. Calls with different values are judged sooner, and hide less.</summary>
    protected long FreshValue() => Setup.Run.FreshValue();
}

/// <summary>One call of a <see cref="RealObject"/>. If its code throws or times out, it may take effect at any later time, or never.</summary>
/// <param name="Operation">Its name in the model, such as <c>add</c>.</param>
/// <param name="Argument">It is recorded as JSON, with a list for a tuple.</param>
/// <param name="Code">Makes the call, and gives its result, or null if it has none, or <see cref="Failed"/>.</param>
public sealed record RealCall(string Operation, object? Argument, Func<CancellationToken, Task<object?>> Code)
{
    /// <summary>The result of a call that has not taken effect, and never will.</summary>
    public static object Failed { get; } = new();

    internal static RealCall Doing(string operation, object? argument, Func<CancellationToken, Task> code) =>
        new(operation, argument, async stop =>
        {
            await code(stop).ConfigureAwait(false);
            return null;
        });
}

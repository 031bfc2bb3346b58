namespace Doorway.Model;

/// <summary>A first-in, first-out queue behind a real client, which begins empty. Name it by <see cref="RealSetup.Key"/>.</summary>
/// <param name="setup">Where the queue declares its services, parameters and faults.</param>
#pragma warning disable CA1711 // It is a queue, though not one of the platform's collections.
public abstract class RealQueue(RealSetup setup) : RealObject(setup, new() { As = HistoryModel.Queue })
#pragma warning restore CA1711
{
    internal sealed override async Task<bool> IsAsNew(CancellationToken stop) => await Dequeue(stop).ConfigureAwait(false) is null;

    /// <summary>Returns once the item is in the queue.</summary>
    protected abstract Task Enqueue(long item, CancellationToken stop);

    /// <summary>Takes the oldest item, or returns null if there is none.</summary>
    protected abstract Task<long?> Dequeue(CancellationToken stop);

    /// <inheritdoc/>
    protected sealed override RealCall NextCall(Random random)
    {
        // With a few more takes than puts the queue stays short, so that a lost item is missed within the run.
        if (random.Next(9) < 5)
            return new("dequeue", null, async stop => await Dequeue(stop).ConfigureAwait(false));
        var item = FreshValue();
        return RealCall.Doing("enqueue", item, stop => Enqueue(item, stop));
    }
}

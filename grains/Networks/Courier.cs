namespace Doorway.Grains;

/// <summary>Takes envelopes to processes, wherever those live now.</summary>
/// <param name="layout">It learns of the processes that have moved.</param>
/// <param name="find">Asks where a process is that has not answered.</param>
/// <param name="awaitsRestarts">Whether a process that is down is waited for. Its next life then tells by the stamps whether a message is for it.</param>
/// <param name="isOver">Whether to give up.</param>
internal sealed class Courier(RunLayout layout, Func<int, Task<Whereabouts>> find, bool awaitsRestarts, Func<bool> isOver)
{
    private readonly Dictionary<int, IProcessGrain> grains = [];
    private ProcessSet gone;

    /// <summary>Returns the receiver's stamp, or null if the receiver has crashed or the run is over.</summary>
    public async Task<long?> Deliver(int to, Envelope envelope)
    {
        while (!gone.Contains(to) && !isOver())
        {
            if (await TryDeliver(to, envelope) is { } stamp)
                return stamp;
            var (life, home) = await Retry.Until(() => find(to));
            if (home is null && !awaitsRestarts)
                gone.Add(to);
            else if (home is not null && life > layout.LifeOf(to))
                layout.Move(to, life, home);
            else
                await Task.Delay(layout.Plan.Options.Period);
            grains.Remove(to);
        }

        return null;
    }

    private async Task<long?> TryDeliver(int to, Envelope envelope)
    {
        try
        {
            return await (grains.TryGetValue(to, out var grain) ? grain : grains[to] = layout.Process(to)).Deliver(envelope);
        }
        catch (Exception)
        {
            // Whether it has arrived is unknown, and to send it again does no harm.
            return null;
        }
    }
}

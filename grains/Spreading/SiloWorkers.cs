using Doorway.Checker;

namespace Doorway.Grains;

/// <summary>Grains that work for this tool, evenly over the silos. It renews their leases, and frees them when it is disposed.</summary>
internal sealed class SiloWorkers<TGrain> : IDisposable
    where TGrain : ILeasedGrain
{
    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(2);

    private readonly Timer renewal;

    public SiloWorkers(IGrainFactory grains, SiloInfo[] homes)
    {
        Homes = homes;
        Keys = Array.ConvertAll(homes, silo => HomePlacement.Key(silo.Id, $"{Guid.NewGuid():N}"));
        Grains = Array.ConvertAll(Keys, key => grains.GetGrain<TGrain>(key));
        renewal = new(_ => Array.ForEach(Grains, grain => grain.Renew().Ignore()), null, Heartbeat, Heartbeat);
    }

    public SiloInfo[] Homes { get; }

    public string[] Keys { get; }

    public TGrain[] Grains { get; }

    /// <summary>Asks until there is a result.</summary>
    public async Task<T> ResultOf<T>(int worker, Func<TGrain, Task<T?>> ask)
        where T : class
    {
        while (true)
        {
            var call = ask(Grains[worker]);
            await SiloWorkers.Reach(Homes[worker].Name, call).ConfigureAwait(false);
            if (await call.ConfigureAwait(false) is { } result)
                return result;
        }
    }

    public void Dispose()
    {
        renewal.Dispose();
        Retry.Quietly(Grains.Select(grain => grain.Free()), TimeSpan.FromSeconds(1)).GetAwaiter().GetResult();
    }
}

internal static class SiloWorkers
{
    /// <summary>No call of a worker takes long, so one that is silent for this long is lost.</summary>
    private static readonly TimeSpan Silence = TimeSpan.FromSeconds(14);

    /// <summary>The silo of each worker: one for each of <paramref name="threads"/>, but as many on each silo, and at least one.</summary>
    public static SiloInfo[] Homes(SiloInfo[] silos, int threads)
    {
        var workers = Array.FindAll(silos, silo => silo.HoldsProtocols);
        return workers.Length == 0
            ? throw new BadInputException("the cluster has no silo to work on")
            : [.. workers.SelectMany(silo => Enumerable.Repeat(silo, Math.Max(1, threads / workers.Length)))];
    }

    /// <exception cref="LimitException">The call has failed, in whatever way.</exception>
    public static async Task Reach(string silo, Task call)
    {
        try
        {
            await call.WaitAsync(Silence).ConfigureAwait(false);
        }
        catch (Exception thrown)
        {
            call.Ignore();
            throw new LimitException(
                thrown is TimeoutException ? $"{silo} has stopped answering"
                : thrown is OrleansException or RunLostException or OperationCanceledException
                    ? $"{silo} was lost, and its share of the work with it"
                : $"{silo} has failed: {thrown.Message}"
            )
            {
                Silo = silo,
            };
        }
    }
}

using System.Diagnostics;
using System.Net;
using Doorway.Grains;
using Doorway.Silo;
using Microsoft.Extensions.Hosting;

namespace Doorway.Benchmarks;

/// <summary>What Orleans does with no Doorway on top.</summary>
internal static class BareOrleans
{
    public const string Flag = "--bare-silos";

    public static async Task<int> StartAndStopThreeSilos()
    {
        var ports = Enumerable.Range(0, 3).Select(_ => SiloSettings.FreePort()).ToList();
        var hosts = ports.ConvertAll(port =>
            new HostBuilder().UseOrleans(silo => silo.UseLocalhostClustering(port, 0, new IPEndPoint(IPAddress.Loopback, ports[0]))).Build()
        );
        foreach (var host in hosts)
            await host.StartAsync();
        foreach (var host in Enumerable.Reverse(hosts))
            await host.StopAsync();
        return 0;
    }

    /// <summary>Callers and callees are placed as the processes and registers of <see cref="Chatter"/> are.</summary>
    public static async Task<double> CallsPerSecond(IGrainFactory grains, SiloInfo[] silos, int callers, TimeSpan duration)
    {
        string Key(int k) => HomePlacement.Key(silos[k % silos.Length].Id, $"{k}");
        var calls = await Task.WhenAll(
            Enumerable
                .Range(0, callers)
                .Select(k => grains.GetGrain<IBareCaller>(Key(k)).Call(Key(k), Key(Chatter.Neighbour(k, callers)), duration))
        );
        return calls.Sum() / duration.TotalSeconds;
    }
}

internal interface IBareCallee : IGrainWithStringKey
{
    ValueTask<long> Echo(long value);
}

internal interface IBareCaller : IGrainWithStringKey
{
    Task<long> Call(string own, string other, TimeSpan duration);
}

[HomePlacement]
internal sealed class BareCallee : Grain, IBareCallee
{
    public ValueTask<long> Echo(long value) => new(value);
}

[HomePlacement]
internal sealed class BareCaller : Grain, IBareCaller
{
    public async Task<long> Call(string own, string other, TimeSpan duration)
    {
        IBareCallee[] callees = [GrainFactory.GetGrain<IBareCallee>(own), GrainFactory.GetGrain<IBareCallee>(other)];
        var calls = 0L;
        for (var watch = Stopwatch.StartNew(); watch.Elapsed < duration; calls++)
            await callees[calls % 2].Echo(calls);
        return calls;
    }
}

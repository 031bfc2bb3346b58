using System.Net.Sockets;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Doorway.Silo;

/// <summary>A host inside the tool neither takes the tool's signals nor ends its process.</summary>
internal sealed class EmbeddedHost : IHostLifetime, IFatalErrorHandler
{
    private const int PortAttempts = 5;

    private readonly TaskCompletionSource death = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Comes where Orleans would have aborted the process, as it does when the cluster has declared the silo dead.</summary>
    public Task Death => death.Task;

    public static IHost Build(TelemetryExport telemetry, Action<HostApplicationBuilder> configure)
    {
        var builder = Host.CreateEmptyApplicationBuilder(new());
        var embedded = new EmbeddedHost();
        configure(builder);
        builder.Services.AddSingleton(embedded).AddSingleton<IHostLifetime>(embedded).AddSingleton<IFatalErrorHandler>(embedded);
        builder.Services.AddSingleton(telemetry.Logs);
        return builder.Build();
    }

    /// <summary>Starts a silo on a free port, and tries another if some program takes that one first.</summary>
    public static async Task<(IHost Host, int Port)> StartSilo(
        SiloSettings settings,
        IReadOnlyList<IProtocolDefinition> protocols,
        TelemetryExport telemetry,
        CancellationToken interrupt = default
    )
    {
        for (var attempt = 1; ; attempt++)
        {
            interrupt.ThrowIfCancellationRequested();
            var placed = settings with { Port = SiloSettings.FreePort() };
            var host = Build(telemetry, builder => builder.UseOrleans(silo => placed.Apply(silo, protocols)));
            try
            {
                await host.StartAsync(interrupt).WaitAsync(interrupt);
                return (host, placed.Port);
            }
            catch (Exception) when (interrupt.IsCancellationRequested)
            {
                await Stop(host, TimeSpan.Zero);
                throw;
            }
            catch (Exception thrown)
                when (attempt < PortAttempts
                    && thrown.GetBaseException() is SocketException { SocketErrorCode: SocketError.AddressAlreadyInUse }
                )
            {
                host.Dispose();
            }
        }
    }

    /// <summary>Stops a host, gracefully for as long as <paramref name="patience"/> lasts.</summary>
    public static async Task Stop(IHost host, TimeSpan patience)
    {
        using var timeout = new CancellationTokenSource(patience);
        await Retry.Quietly([StopAndDispose()], patience + TimeSpan.FromSeconds(1));

        async Task StopAndDispose()
        {
            await host.StopAsync(timeout.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await Task.Run(host.Dispose);
        }
    }

    public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public bool IsUnexpected(Exception exception) => exception is not ThreadAbortException;

    public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null) => death.TrySetResult();
}

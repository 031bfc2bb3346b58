using System.Runtime.InteropServices;
using System.Text.Json;
using Doorway.Languages;
using Doorway.Protocols;
using Microsoft.Extensions.DependencyInjection;

namespace Doorway.Silo;

/// <summary>
/// A silo in an OS process that the tool has started. It reads these orders from standard input, and outlives neither the tool nor its
/// place in the cluster.
/// </summary>
internal sealed partial record IsolatedSilo(string Cluster, string Name, int Primary, string? Redis, string[] Files, Telemetry? Telemetry)
{
    public const string Command = "isolated-silo";
    public const string Ready = "joined";

    private const int SetParentDeathSignal = 1;
    private const int Kill = 9;

    /// <summary>The name of the real code that the cluster is for, if it is.</summary>
    public string? RealCode { get; init; }

    public static async Task Run()
    {
        // The end of input tells a running silo that the tool is gone. A paused one cannot read, so Linux is asked to kill it.
        if (OperatingSystem.IsLinux())
            _ = Control(SetParentDeathSignal, Kill, 0, 0, 0);
        if (Console.In.ReadLine() is not { } line)
            return;
        var orders = JsonSerializer.Deserialize<IsolatedSilo>(line)!;
        await using var telemetry = TelemetryExport.Start(orders.Telemetry);
        var serving = Task.Run(() => orders.Serve(telemetry))
            .ContinueWith(
                served =>
                {
                    if (served.Exception is not { } failure)
                        return;
                    Console.Error.WriteLine(failure.GetBaseException().Message);
                    Environment.Exit(1);
                },
                TaskScheduler.Default
            );
        await Task.WhenAny(
            serving,
            Task.Factory.StartNew(Console.In.ReadToEnd, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)
        );
    }

    [LibraryImport("libc", EntryPoint = "prctl")]
    private static partial int Control(int option, nuint a, nuint b, nuint c, nuint d);

    private async Task Serve(TelemetryExport telemetry)
    {
        var redis = Redis is null ? null : await RedisLink.Connect(Redis, Cluster);
        List<IProtocolDefinition> protocols = [.. BuiltIn.All, .. Files.SelectMany(file => ProtocolLoader.AllIn(file))];
        var settings = new SiloSettings(Cluster, Name, 0)
        {
            Primary = Primary,
            Redis = redis,
            RealCode = protocols.OfType<RealClass>().FirstOrDefault(code => code.Name == RealCode),
        };
        var (host, _) = await EmbeddedHost.StartSilo(settings, protocols, telemetry);
        Console.WriteLine(Ready);

        // A silo that was declared dead, as after a pause, can never serve again, and would only hold on to its memory.
        await host.Services.GetRequiredService<EmbeddedHost>().Death;
    }
}

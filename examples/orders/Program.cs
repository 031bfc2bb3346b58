using System.Diagnostics;
using OpenTelemetry;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;
using Orders;

// A service that handles orders under a lock, with ordinary spans and nothing of Doorway. Start two, as docs/real-systems.md shows.
if (args is not [var path, var first, var second] || !int.TryParse(first, out var leaseMs) || !int.TryParse(second, out var orders))
{
    Console.Error.WriteLine("usage: Orders LOCK-FILE LEASE-MS ORDERS");
    return 2;
}

using var source = new ActivitySource("orders");
using var tracing = Sdk.CreateTracerProviderBuilder()
    .ConfigureResource(resource =>
        resource.AddService("orders").AddAttributes([new("host.name", Environment.MachineName), new("process.pid", Environment.ProcessId)])
    )
    .AddSource(source.Name)
    .AddOtlpExporter()
    .Build();
var theLock = new LeaseLock(path, TimeSpan.FromMilliseconds(leaseMs));
for (var order = 1; order <= orders; order++)
{
    using var request = source.StartActivity("handle-order");
    long token;
    using (source.StartActivity("lock.acquire")?.SetTag("lock.name", "orders"))
        token = await theLock.Acquire();

    // This span begins after the acquire and ends before the release, which is all that a judge needs.
    using (source.StartActivity("lock.held")?.SetTag("lock.name", "orders").SetTag("lock.fence", token))
        await Task.Delay(order % 5 == 0 ? 300 : 10);
    await theLock.Release(token);
    await Task.Delay(10);
}

return 0;

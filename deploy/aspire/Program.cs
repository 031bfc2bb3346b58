// Three silos and Doorway's dashboard on one Redis, with their telemetry in Aspire's dashboard. docs/deployment.md has the settings.
using Doorway.AppHost;

const int Silos = 3;

var builder = DistributedApplication.CreateBuilder(args);
var redis = await RedisChoice.AddTo(builder);
var protocols = Path.GetFullPath(builder.Configuration["Protocols"] ?? Path.Combine(builder.AppHostDirectory, "../../examples"));

IResourceBuilder<ProjectResource> AddTool(string name, params string[] arguments)
{
    var tool = builder
        .AddProject<Projects.Tool>(name, launchProfileName: null)
        .WithArgs(arguments)
        .WithHttpEndpoint(isProxied: false, port: FreePort.Take());
    return redis.Serve(tool.WithArgs("--urls", tool.GetEndpoint("http")).WithEnvironment("Doorway__Protocols", protocols));
}

var dashboard = AddTool("doorway", "dashboard").WithHttpHealthCheck("/api/setup");
foreach (var name in Enumerable.Range(0, Silos).Select(number => $"silo-{number}"))
{
    var silo = AddTool(name, "silo", "--name", name, "--allow-faults").WithHttpHealthCheck("/health/ready");
    dashboard.WaitFor(silo);
}

dashboard.OnResourceReady((_, _, _) => Console.Out.WriteLineAsync($"Doorway's dashboard is at {dashboard.GetEndpoint("http").Url}"));
await builder.Build().RunAsync();

using System.ComponentModel;
using System.Diagnostics;
using Microsoft.Extensions.Configuration;

namespace Doorway.AppHost;

/// <summary>The cluster's Redis: the one that the user has named, or else a container if there is an engine, or else <c>redis-server</c>.</summary>
internal sealed class RedisChoice(ReferenceExpression connection, IResourceBuilder<IResource>? server)
{
    private const string Name = "redis";

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    public static async Task<RedisChoice> AddTo(IDistributedApplicationBuilder builder)
    {
        if (builder.Configuration.GetConnectionString(Name) is { Length: > 0 })
            return new(builder.AddConnectionString(Name).Resource.ConnectionStringExpression, server: null);
        if (await Succeeds(builder.Configuration["ASPIRE_CONTAINER_RUNTIME"] ?? "docker", "info"))
        {
            var container = builder.AddRedis(Name);
            return new(container.Resource.ConnectionStringExpression, container);
        }

        if (!await Succeeds("redis-server", "--version"))
        {
            await Console.Error.WriteLineAsync(
                "The cluster needs a Redis: start a container engine, install redis-server, or set ConnectionStrings__redis to HOST:PORT."
            );
            Environment.Exit(2);
        }

        var port = FreePort.Take();
        var program = builder.AddExecutable(
            Name,
            "redis-server",
            Path.GetTempPath(),
            "--bind",
            "127.0.0.1",
            "--port",
            $"{port}",
            "--save",
            "",
            "--dbfilename",
            $"doorway-{port}.rdb"
        );
        var address = $"127.0.0.1:{port}";
        return new(ReferenceExpression.Create($"{address}"), program);
    }

    public IResourceBuilder<ProjectResource> Serve(IResourceBuilder<ProjectResource> tool)
    {
        tool.WithEnvironment("Doorway__Redis", connection);
        return server is null ? tool : tool.WaitFor(server);
    }

    private static async Task<bool> Succeeds(string program, string argument)
    {
        try
        {
            using var process = Process.Start(
                new ProcessStartInfo(program, [argument]) { RedirectStandardOutput = true, RedirectStandardError = true }
            )!;
            process.BeginOutputReadLine();
            process.BeginErrorReadLine();
            using var timeout = new CancellationTokenSource(Patience);
            await using var giveUp = timeout.Token.Register(process.Kill);
            await process.WaitForExitAsync(CancellationToken.None);
            return process.ExitCode == 0;
        }
        catch (Win32Exception)
        {
            return false;
        }
    }
}

using Doorway.Silo;

namespace Doorway.Client.Tests;

internal static class Needs
{
    /// <summary>The path of a program. Without it a test is skipped, except in CI, where that would hide a missing install.</summary>
    public static string Program(params string[] names)
    {
        var found = Environment
            .GetEnvironmentVariable("PATH")!
            .Split(Path.PathSeparator)
            .SelectMany(folder => names.Select(name => Path.Combine(folder, name)))
            .FirstOrDefault(File.Exists);
        Require(found is not null, $"{names[0]} is not on the PATH");
        return found!;
    }

    public static void Linux() => Require(OperatingSystem.IsLinux(), "this reads /proc or sends signals");

    public static void Require(bool present, string why)
    {
        Assert.True(present || Environment.GetEnvironmentVariable("CI") != "true", why);
        Assert.SkipUnless(present, why);
    }

    public static async Task Eventually(Func<Task<bool>> condition, string what)
    {
        for (var tries = 0; !await condition(); tries++)
        {
            Assert.True(tries < 900, $"never happened: {what}");
            await Task.Delay(100);
        }
    }
}

/// <summary>A real Redis on a free loopback port, and real silos on it.</summary>
internal sealed class RedisCluster : IDisposable
{
    private readonly Scratch folder = new();

    private RedisCluster(string program, int port) =>
        (Address, Server) = ($"127.0.0.1:{port}", new(program, $"--bind 127.0.0.1 --port {port} --save \"\"", folder.Path, []));

    public string Address { get; }

    public Tool Server { get; }

    public List<Tool> Silos { get; } = [];

    /// <summary>Where each silo serves its health and metrics.</summary>
    public List<string> Urls { get; } = [];

    public static async Task<RedisCluster> Start(int silos = 0, string arguments = "")
    {
        var cluster = new RedisCluster(Needs.Program("redis-server"), SiloSettings.FreePort());
        await cluster.Server.Prints("Ready to accept connections");
        await cluster.Add([
            .. Enumerable.Range(0, silos).Select(k => new Tool($"silo --redis {cluster.Address} --name silo-{k} {arguments}")),
        ]);
        return cluster;
    }

    public async Task Add(Tool[] silos)
    {
        Silos.AddRange(silos);
        foreach (var silo in silos)
            Urls.Add((await silo.Prints(@"metrics at (http\S+)")).Groups[1].Value);
    }

    public async Task<string> Command(string command)
    {
        using var cli = new Tool(Needs.Program("redis-cli"), $"-p {Address.Split(':')[1]} {command}", null, []);
        return (await cli.Finish()).Out.Trim();
    }

    public void Dispose()
    {
        foreach (var tool in Silos.Append(Server))
            tool.Dispose();
        folder.Dispose();
    }
}

using Doorway.Silo;

namespace Doorway.Client;

internal sealed class DashboardCommand : Verb
{
    private readonly ServingOptions serving;
    private readonly ClusterOptions where;

    public DashboardCommand() : base(
        "dashboard", "Serve a page on which to start runs, inject faults and step through violations.", "dashboard --isolate")
    {
        (serving, where) = (new(this), new(this));
        where.Connection.Add("--protocols", "FOLDER", "Also offer the .cs files and assemblies in this folder.");
    }

    public override async Task<int> Run(ParseResult args, Terminal terminal, CancellationToken interrupt)
    {
        var (address, choice, protocols) = (serving.Read(args), where.Read(args), where.Connection.Read(args).Protocols());
        terminal.Progress(() => $"starting {choice}");
        await using var cluster = await choice.Open(protocols);
        await using var server = await DashboardServer.Start(address, cluster, protocols);
        ServingOptions.Announce(terminal, server);
        await ServingOptions.UntilInterrupted(interrupt);
        return 0;
    }
}

/// <summary>Where the dashboard listens, and who may use it.</summary>
internal sealed class ServingOptions(Verb verb)
{
    private readonly Option<string?> urls = verb.Text("--urls", "URL", "Where the dashboard listens. [default: a free port on 127.0.0.1]");
    private readonly Option<string?> token = verb.Text(
        "--token", "SECRET", "What its visitors must know; needed beyond loopback. [default: DOORWAY_TOKEN]");

    public static void Announce(Terminal terminal, DashboardServer server)
    {
        terminal.ClearProgress();
        terminal.Error.WriteLine($"The dashboard is at {server.Url}{(server.NeedsToken ? "/?token=YOUR-TOKEN" : "")} until Ctrl+C.");
    }

    public static async Task UntilInterrupted(CancellationToken interrupt) =>
        await Task.Delay(Timeout.Infinite, interrupt).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    public Doorkeeper Read(ParseResult args) => new(args.GetValue(urls), args.GetValue(token) ?? Environment.GetEnvironmentVariable("DOORWAY_TOKEN"));
}

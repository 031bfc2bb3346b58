using Doorway.Dashboard;

namespace Doorway.Client;

internal sealed class DashboardCommand : Verb
{
    private readonly ServingOptions serving;
    private readonly ClusterOptions where;

    public DashboardCommand()
        : base("dashboard", "Serve a page on which to start runs, inject faults and step through violations.", "dashboard --isolate")
    {
        serving = new(this);
        where = new(this);
        where.Connection.Add("--protocols", "FOLDER", "Also offer the .cs files, .tla files and assemblies in this folder and below it.");
    }

    public override async Task<int> Run(ParseResult args, Terminal terminal, CancellationToken interrupt)
    {
        var address = serving.Read(args);
        var choice = where.Read(args, terminal);
        var protocols = where.Connection.Read(args).Protocols(terminal.Warn);
        terminal.Progress(() => $"starting {choice}");
        await using var cluster = await choice.OpenUnlessInterrupted(protocols, interrupt);
        if (cluster is null)
            return 0;
        await using var server = await DashboardServer.Start(address, cluster, protocols);
        ServingOptions.Announce(terminal, server);
        await ServingOptions.UntilInterrupted(interrupt);
        return 0;
    }
}

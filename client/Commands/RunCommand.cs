using Doorway.Dashboard;
using Doorway.Grains;
using Doorway.Languages;

namespace Doorway.Client;

internal sealed class RunCommand : Verb
{
    private readonly ScenarioOptions scenario;
    private readonly ClusterOptions where;
    private readonly ServiceOption services;
    private readonly Option<bool> dashboard;
    private readonly ServingOptions serving;

    public RunCommand()
        : base(
            "run",
            "Run a protocol, or a real lock or object, on an Orleans cluster, and judge it while it runs.",
            "run bakery -n 6 --isolate --inject kill-silo@2s --duration 12s"
        )
    {
        scenario = new(this, SettingTable.Of(Engine.Run));
        where = new(this);
        services = new(this);
        dashboard = Flag("--dashboard", "Show the run in a browser, and go on serving it until Ctrl+C.");
        serving = new(this);
    }

    public override async Task<int> Run(ParseResult args, Terminal terminal, CancellationToken interrupt)
    {
        var job = scenario.Settings.Read(args);
        PackageBuild.OnBuild = what => terminal.Progress(() => what);
        var protocol = scenario.Load(args);
        if (protocol is RealClass real)
        {
            terminal.KeepOutputForResults();
            return await RunReal(
                new(real, job, services.Read(args), ownsSilos: true) { Source = scenario.Given(args) },
                args,
                terminal,
                interrupt
            );
        }

        if (services.Read(args).Count > 0)
            throw new BadInputException($"--service is for real code, and {protocol.Name} has only registers");
        var declaration = new Declaration(protocol, job.Scenario);
        var choice = where.Read(args, terminal);
        var output = scenario.Output(args, job, terminal);
        var options = job.Run.ToOptions();
        choice.Validate(declaration, options);
        var address = args.GetValue(dashboard) ? serving.Read(args) : null;
        using var trace = scenario.OpenTrace(args, declaration);
        if (Rehearsal.Run(declaration) is { } failed)
            return output.Print(declaration, failed.SavedTo(trace), "in a rehearsal, before it reached a cluster");

        terminal.Progress(() => $"starting {choice}");
        void Show(InstanceProgress now) => terminal.Progress(() => Describe(declaration, now));
        int Print(Report report) => output.Print(options.Applied(declaration), report, $"{choice}, {Pace(options)}");
        var protocols = WithOffered(protocol, hasPage: address is not null);
        await using var cluster = await (output.IsJson ? choice with { Aside = terminal.Error } : choice).OpenUnlessInterrupted(
            protocols,
            interrupt
        );
        if (cluster is null)
            return Print(RunSummary.NotBegun(declaration, options));
        if (address is null)
        {
            var plain = new ClusterRun(cluster.Grains, declaration, cluster.Suit(options))
            {
                Cluster = cluster,
                Trace = trace is null ? null : trace.Begin,
                OnProgress = Show,
            };
            var report = await plain.Run(interrupt);
            trace?.Failure = plain.TraceFailure;
            return Print(report);
        }

        await using var server = await DashboardServer.Start(address, cluster, protocols);
        ServingOptions.Announce(terminal, server);
        var shown = server.Runs.Run(declaration, options, job.Required, Show, trace?.Name, trace is null ? null : trace.Begin);
        await using var stopping = interrupt.Register(shown.Stop);
        var status = Print(await shown.Outcome);
        trace?.Failure = shown.TraceFailure;
        await ServingOptions.UntilInterrupted(interrupt);
        return status;
    }

    private static IProtocolDefinition[] WithOffered(IProtocolDefinition protocol, bool hasPage) =>
        [protocol, .. hasPage ? Protocols.BuiltIn.All.Where(other => other.Name != protocol.Name) : []];

    private async Task<int> RunReal(RealJob job, ParseResult args, Terminal terminal, CancellationToken interrupt)
    {
        var (code, choice) = (job.Declaration, where.ReadFor(job, args, terminal));
        var output = new RealText(terminal, scenario.IsJson(args), job);
        var address = args.GetValue(dashboard) ? serving.Read(args) : null;
        using var history = scenario.OpenTrace(args, code.Class);
        await job.RequireServices(interrupt);
        output.Announce();
        terminal.Progress(() => $"starting {choice}");
        var protocols = WithOffered(code.Class, hasPage: address is not null);
        await using var cluster = await choice.OpenUnlessInterrupted(protocols, interrupt);
        if (cluster is null)
            return output.Print(RealReport.NotBegun(job), history: null);
        void Show(TimeSpan elapsed, long operations) =>
            terminal.Progress(() => $"{elapsed.TotalSeconds, 5:F1} s  {operations:N0} {(code.IsLock ? "entries" : "calls")}");
        int Print(Report report, RealRun run)
        {
            history?.Write(file => file.Write(run.History.Lines));
            return output.Print(report, history);
        }

        var name = history?.Name ?? RealRun.UnsavedHistory;
        if (address is null)
        {
            var plain = new RealRun(cluster.Grains, job, name)
            {
                Cluster = cluster,
                OnProgress = (elapsed, operations, _) => Show(elapsed, operations),
            };
            return Print(await plain.Run(interrupt), plain);
        }

        await using var server = await DashboardServer.Start(address, cluster, protocols);
        ServingOptions.Announce(terminal, server);
        var shown = server.Runs.Run(job, name, Show);
        await using var stopping = interrupt.Register(shown.Stop);
        var status = Print(await shown.Outcome, shown.Run);
        await ServingOptions.UntilInterrupted(interrupt);
        return status;
    }

    private static string Pace(RunOptions options) =>
        options.Adversary == Adversary.None ? $"delay {options.Delay}" : $"{options.Adversary.Name()} adversary";

    private static string Describe(Declaration declaration, InstanceProgress now) =>
        $"{now.Elapsed.TotalSeconds, 5:F1} s  {now.Operations:N0} {(declaration.IsLock ? "entries" : "calls")}  "
        + (
            declaration is { Surroundings: not null, Registers: [] }
                ? $"{now.StepCount:N0} steps"
                : $"{now.Accesses:N0} accesses  {now.OverlappingReads:N0} {(declaration.Medium.DelaysWrites ? "stale" : "overlapping")} reads"
        );
}

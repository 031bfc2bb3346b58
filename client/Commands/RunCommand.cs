using Doorway.Dashboard;
using Doorway.Grains;

namespace Doorway.Client;

internal sealed class RunCommand : Verb
{
    private readonly ScenarioOptions scenario;
    private readonly ClusterOptions where;
    private readonly Option<string?> seed;
    private readonly Option<string?> duration;
    private readonly Option<string?> delay;
    private readonly Option<string?> adversary;
    private readonly Option<string?> placement;
    private readonly Option<string?> instances;
    private readonly Option<string[]> inject;
    private readonly Option<bool> durable;
    private readonly Option<bool> restart;
    private readonly Option<bool> dashboard;
    private readonly ServingOptions serving;

    public RunCommand()
        : base(
            "run",
            "Run a protocol on an Orleans cluster, and judge it while it runs.",
            "run bakery -n 6 --isolate --inject kill-silo@2s --duration 12s"
        )
    {
        scenario = new(this);
        seed = Text("--seed", "N", "Decides delays, flicker and faults.");
        duration = Text("--duration", "TIME", $"How long to run. [default: {Durations.Format(RunOptions.DefaultDuration)}]");
        delay = Text("--delay", "SPEC", $"The delay of each message: 0, 2ms, 0..5ms, exp:1ms or pareto:200us. [default: {Delay.Default}]");
        adversary = Text("--adversary", "guided|random|none", "Who chooses the delays. [default: guided; none with --delay or --inject]");
        placement = Text("--placement", "owner|spread", "Keep each register on its writer's silo, or away from it. [default: owner]");
        instances = Text("--instances", "N", "Run this many independent copies.");
        inject = Repeated(
            "--inject",
            "KIND@TIME",
            "kill-silo, pause-silo, add-silo, partition, drop, duplicate, stop-process or random; in full, KIND:TARGET:RATE%@TIME+DURATION."
        );
        durable = Flag("--durable", "Keep registers where they outlive their silos: in Redis if there is one, and else in the tool.");
        restart = Flag("--restart", "Bring a lock's crashed process back, once its registers are reset.");
        where = new(this);
        dashboard = Flag("--dashboard", "Show the run in a browser, and go on serving it until Ctrl+C.");
        serving = new(this);
    }

    public override async Task<int> Run(ParseResult args, Terminal terminal, CancellationToken interrupt)
    {
        var declaration = scenario.Read(args);
        var choice = where.Read(args, terminal);
        var output = scenario.Output.Read(args, terminal);
        var options = new RunSettings
        {
            Seed = args.Seed(seed),
            Duration = args.Time(duration) ?? RunOptions.DefaultDuration,
            Delay = args.GetValue(delay),
            Adversary = args.Choice<Adversary>(adversary),
            Placement = args.Choice<Placement>(placement) ?? Placement.Owner,
            Instances = (int)(args.Number(instances, 1, RunOptions.MostInstances) ?? 1),
            Inject = args.GetValue(inject) ?? [],
            Durable = args.GetValue(durable),
            Restart = args.GetValue(restart),
        }.ToOptions();
        choice.Validate(declaration, options);
        var address = args.GetValue(dashboard) ? serving.Read(args) : null;
        using var trace = scenario.OpenTrace(args, declaration);
        if (Rehearsal.Run(declaration) is { } failed)
            return output.Print(declaration, failed.SavedTo(trace), "in a rehearsal, before it reached a cluster");

        terminal.Progress(() => $"starting {choice}");
        void Show(InstanceProgress now) => terminal.Progress(() => Describe(declaration, now));
        int Print(Report report) => output.Print(declaration, report, $"{choice}, {Pace(options)}");
        var offered = address is null ? [] : Protocols.BuiltIn.All.Where(other => other.Name != declaration.Definition.Name);
        IProtocolDefinition[] protocols = [declaration.Definition, .. offered];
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
        var shown = server.Runs.Run(declaration, options, Show, trace?.Name, trace is null ? null : trace.Begin);
        await using var stopping = interrupt.Register(shown.Stop);
        var status = Print(await shown.Outcome);
        trace?.Failure = shown.TraceFailure;
        await ServingOptions.UntilInterrupted(interrupt);
        return status;
    }

    private static string Pace(RunOptions options) =>
        options.Adversary == Adversary.None ? $"delay {options.Delay}" : $"{options.Adversary.Name()} adversary";

    private static string Describe(Declaration declaration, InstanceProgress now) =>
        $"{now.Elapsed.TotalSeconds, 5:F1} s  {now.Operations:N0} {(declaration.IsLock ? "entries" : "calls")}  "
        + $"{now.Accesses:N0} accesses  {now.OverlappingReads:N0} {(declaration.Medium.DelaysWrites ? "stale" : "overlapping")} reads";
}

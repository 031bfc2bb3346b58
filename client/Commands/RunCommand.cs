using Doorway.Grains;
using Doorway.Silo;

namespace Doorway.Client;

internal sealed class RunCommand : Verb
{
    private readonly ScenarioOptions scenario;
    private readonly Option<string?> seed, duration, silos, delay, placement, telemetry;

    public RunCommand() : base("run", "Run a protocol on an Orleans cluster, and judge it while it runs.", "run bakery -n 5 --delay exp:1ms --duration 10s")
    {
        scenario = new(this);
        seed = Text("--seed", "N", "Decides delays, flicker and faults.");
        duration = Text("--duration", "TIME", $"How long to run. [default: {Durations.Format(RunOptions.DefaultDuration)}]");
        silos = Text("--silos", "N", $"The number of silos. [default: {EmbeddedCluster.DefaultSilos}]");
        delay = Text("--delay", "SPEC", $"The delay of each message: 0, 2ms, 0..5ms, exp:1ms or pareto:200us. [default: {Delay.Default}]");
        placement = Text("--placement", "owner|spread", "Keep each register on its writer's silo, or away from it. [default: owner]");
        telemetry = Text("--telemetry", "console|otlp|none", "Where OpenTelemetry metrics and spans go. [default: none]");
    }

    public override async Task<int> Run(ParseResult args, Terminal terminal, CancellationToken interrupt)
    {
        var instance = scenario.Read(args);
        var options = new RunOptions
        {
            Seed = args.Seed(seed),
            Duration = args.Time(duration) ?? RunOptions.DefaultDuration,
            Delay = args.GetValue(delay) is { } spec ? Delay.Parse(spec) : Delay.Default,
            Placement = args.Choice<Placement>(placement) ?? Placement.Owner,
        };
        var siloCount = (int)(args.Number(silos, 1, EmbeddedCluster.MostSilos) ?? EmbeddedCluster.DefaultSilos);
        var (export, json) = (args.Choice<Telemetry>(telemetry) ?? Telemetry.None, args.GetValue(scenario.Json));
        using var trace = OutputFile.Open(args.GetValue(scenario.Trace), "the trace", instance.Protocol.Origin?.FullPath);
        Rehearsal.Run(instance);

        // The console exporter knows only Console.Out.
        if (export == Telemetry.Console && json) Console.SetOut(terminal.Error);
        terminal.Progress(() => $"starting {Names.Count(siloCount, "silo")}");
        await using var cluster = await EmbeddedCluster.Start(siloCount, [instance.Protocol]);
        Report report;
        using (TelemetryExport.Start(export))
        {
            var run = new ClusterRun(cluster.Grains, instance, options) { Trace = trace?.Begin(), OnProgress = now => terminal.Progress(() => Describe(instance, now)) };
            report = await run.Run(interrupt);
            terminal.ClearProgress();
        }

        return ReportText.Print(terminal, json, instance, report, $"{Names.Count(siloCount, "silo")}, delay {options.Delay}");
    }

    private static string Describe(Instance instance, Progress now) =>
        $"{now.Elapsed.TotalSeconds,5:F1} s  {now.Operations:N0} {(instance.IsLock ? "entries" : "calls")}  {now.Accesses:N0} accesses  {now.OverlappingReads:N0} overlapping reads";
}

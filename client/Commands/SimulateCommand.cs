using Doorway.Checker;

namespace Doorway.Client;

internal sealed class SimulateCommand : Verb
{
    private readonly ScenarioOptions scenario;
    private readonly Option<string?> seed, duration, schedules, steps, scheduler, depth, threads;

    public SimulateCommand() : base("simulate", "Try many seeded schedules, at sizes too large for check.", "simulate bakery -n 16 --seed 7")
    {
        scenario = new(this);
        seed = Text("--seed", "N", "Decides every schedule, the same on every machine.");
        duration = Text("--duration", "TIME", "How long to go on. [default: 2s]");
        schedules = Text("--schedules", "N", "How many schedules to try, in place of a duration.");
        steps = Text("--steps", "N", "The length of a schedule. [default: 10000]");
        scheduler = Text("--scheduler", "mixed|uniform|pct", "Who decides which process moves. [default: mixed]");
        depth = Text("--depth", "N", "PCT changes priorities one time fewer than this. [default: 3]");
        threads = Threads();
    }

    public override Task<int> Run(ParseResult args, Terminal terminal, CancellationToken interrupt)
    {
        var (instance, usual) = (scenario.Read(args), new SimulationOptions());
        var options = new SimulationOptions
        {
            Seed = args.Seed(seed),
            Duration = args.Time(duration),
            Schedules = args.Number(schedules, 1, long.MaxValue),
            Steps = (int)(args.Number(steps, 1, 1_000_000) ?? usual.Steps),
            Scheduler = args.Choice<Scheduler>(scheduler) ?? usual.Scheduler,
            Depth = (int)(args.Number(depth, 1, 1000) ?? usual.Depth),
            Threads = args.Threads(threads),
            Progress = (elapsed, taken) => terminal.Progress(() => $"{elapsed.TotalSeconds,5:F1} s  {taken:N0} steps"),
        };
        using var trace = OutputFile.Open(args.GetValue(scenario.Trace), "the trace", instance.Protocol.Origin?.FullPath);
        var report = Simulator.Simulate(instance, options, interrupt);
        return Task.FromResult(
            ReportText.Print(terminal, args.GetValue(scenario.Json), instance, report.SavedTo(trace), $"{options.Scheduler.Name()} scheduler"));
    }
}

using Doorway.Checker;

namespace Doorway.Client;

internal sealed class SimulateCommand : Verb
{
    private static readonly SimulationOptions Usual = new();

    private readonly ScenarioOptions scenario;
    private readonly Option<string?> seed;
    private readonly Option<string?> duration;
    private readonly Option<string?> schedules;
    private readonly Option<string?> steps;
    private readonly Option<string?> scheduler;
    private readonly Option<string?> depth;
    private readonly Option<string?> threads;
    private readonly SpreadOptions spread;

    public SimulateCommand()
        : base("simulate", "Try many seeded schedules, at sizes too large for check.", "simulate bakery -n 16 --seed 7")
    {
        scenario = new(this);
        seed = Text("--seed", "N", "Decides every schedule, the same on every machine.");
        duration = Text("--duration", "TIME", $"How long to go on. [default: {Durations.Format(SimulationOptions.DefaultDuration)}]");
        schedules = Text("--schedules", "N", "How many schedules to try, in place of a duration.");
        steps = Text("--steps", "N", $"The length of a schedule, which then goes on to its next operation. [default: {Usual.Steps}]");
        scheduler = Text("--scheduler", "mixed|uniform|pct", $"Who decides which process moves. [default: {Usual.Scheduler.Name()}]");
        depth = Text("--depth", "N", $"PCT changes priorities one time fewer than this. [default: {Usual.Depth}]");
        threads = Threads();
        spread = new(this);
    }

    public override async Task<int> Run(ParseResult args, Terminal terminal, CancellationToken interrupt)
    {
        var declaration = scenario.Read(args);
        var output = scenario.Output.Read(args, terminal);
        var options = new SimulationOptions
        {
            Seed = args.Seed(seed),
            Duration = args.Time(duration),
            Schedules = args.Number(schedules, 1, long.MaxValue),
            Steps = (int)(args.Number(steps, 1, SimulationOptions.MostSteps) ?? Usual.Steps),
            Scheduler = args.Choice<Scheduler>(scheduler) ?? Usual.Scheduler,
            Depth = (int)(args.Number(depth, 1, SimulationOptions.MostDepth) ?? Usual.Depth),
            Threads = args.Threads(threads),
            Progress = (elapsed, taken) => terminal.Progress(() => $"{elapsed.TotalSeconds, 5:F1} s  {taken:N0} steps"),
        };
        using var trace = scenario.OpenTrace(args, declaration);
        Report Simulate(ISimulationCluster? cluster) =>
            ErrorReports.Catch(() => Simulator.Simulate(declaration, options, interrupt, cluster));
        (Report report, string? silos) = spread.AreGiven(args)
            ? await spread.Simulate(args, terminal, options.Threads, declaration, Simulate, interrupt)
            : (Simulate(null), null);
        var setting = $"{options.Scheduler.Name()} scheduler{(silos is null ? "" : $", {silos}")}";
        return output.Print(declaration, report.SavedTo(trace), setting);
    }
}

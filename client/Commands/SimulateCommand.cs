using Doorway.Checker;
using Doorway.Grains;

namespace Doorway.Client;

internal sealed class SimulateCommand : Verb
{
    private readonly ScenarioOptions scenario;
    private readonly SpreadOptions spread;

    public SimulateCommand()
        : base("simulate", "Try many seeded schedules, at sizes too large for check.", "simulate bakery -n 16 --seed 7")
    {
        scenario = new(this, SettingTable.Of(Engine.Simulate));
        spread = new(this);
    }

    public override async Task<int> Run(ParseResult args, Terminal terminal, CancellationToken interrupt)
    {
        var job = scenario.Settings.Read(args, new() { Simulation = new() { Seed = Rng.FreshSeed() } });
        var declaration = scenario.Declare(args, job);
        var output = scenario.Output(args, job, terminal);
        var options = job.Simulation with
        {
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

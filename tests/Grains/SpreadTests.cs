using Doorway.Checker;

namespace Doorway.Grains.Tests;

/// <summary>A check or a simulation on the silos must say what it says on one machine.</summary>
public class SpreadTests(ClusterFixture cluster)
{
    private static readonly CheckOptions Whole = new() { Reductions = false };

    private IGrainFactory Grains => cluster.With().Grains;

    [Long]
    [Theory]
    [InlineData("bakery", 3, Fault.None, true)]
    [InlineData("bakery", 3, Fault.None, false)]
    [InlineData("n-bit-fcfs", 2, Fault.Fail, true)]
    [InlineData("n-bit-fcfs", 2, Fault.Fail, false)]
    [InlineData("buffer", null, Fault.None, false)]
    public async Task A_search_has_the_same_states_and_coverage(string name, int? processes, Fault fault, bool reduces)
    {
        var scenario = new Scenario { Processes = processes, Fault = fault };
        var options = reduces ? new() { MostPlainStates = 0 } : Whole;
        var (here, there) = await Check(name, scenario, options);
        Assert.Equal(here.Properties, there.Properties);
        Assert.Equal((Verdict.Holds, here.Stats.States), (there.Verdict, there.Stats.States));
        Assert.Equivalent(here.Coverage, there.Coverage, strict: true);

        // The bakery's pairs leave nothing to spread.
        Assert.Equal(!(reduces && processes > 2), there.Notes.Any(note => note.StartsWith("the search for safety was spread")));
    }

    [Theory]
    [InlineData("peterson", 2, Property.Exclusion)]
    [InlineData("bakery-no-flag", 3, Property.Exclusion)]
    [InlineData("one-bit", 3, Property.Fcfs)]
    public async Task A_counterexample_is_a_shortest_one(string name, int processes, string property)
    {
        var scenario = new Scenario
        {
            Processes = processes,
            Registers = RegisterKind.Safe,
            Properties = [property],
        };
        var (here, there) = await Check(name, scenario, Whole);
        Assert.Equal((Verdict.Violated, here.Trace!.Steps.Count()), (there.Verdict, there.Trace!.Steps.Count()));
    }

    [Fact]
    public async Task A_silo_that_meets_its_limit_of_memory_is_named()
    {
        var (_, there) = await Check("bakery", new() { Processes = 3, Properties = [Property.Exclusion] }, Whole, memory: 1 << 16);
        Assert.Equal(Verdict.Inconclusive, there.Verdict);
        Assert.Matches(@"^on \S+, the memory limit of", there.Reason);
    }

    [Theory]
    [InlineData("bakery", Verdict.Holds)]
    [InlineData("bakery-no-flag", Verdict.Violated)]
    [InlineData("mailbox", Verdict.Holds, Traits = [Tier.Name, Tier.Long])]
    public async Task A_simulation_has_the_same_result(string name, Verdict verdict)
    {
        var declaration = new Declaration(BuiltIn.Named(name), new());
        var options = new SimulationOptions { Seed = 3, Schedules = 200 };
        var here = Simulator.Simulate(declaration, options with { Threads = 1 }, default);
        using var silos = new SiloSimulation(Grains, SiloWorkers.Homes(await Grains.Silos(), 1), declaration);
        var there = await Aside(() => Simulator.Simulate(declaration, options, default, silos));
        Assert.Equal(verdict, there.Verdict);
        Assert.Equal(here.Properties, there.Properties);
        Assert.Equivalent(here.Stats with { Seconds = 0 }, there.Stats with { Seconds = 0 }, strict: true);
        Assert.Equal(
            here.Trace!.Steps.Select(step => (step.Process, step.Value)),
            there.Trace!.Steps.Select(step => (step.Process, step.Value))
        );
    }

    private static Task<Report> Aside(Func<Report> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private async Task<(Report Here, Report There)> Check(string name, Scenario scenario, CheckOptions options, long? memory = null)
    {
        Report On(ISearchCluster? silos) => Exhaustive.Check(new(BuiltIn.Named(name), scenario, exhaustive: true), options, default, silos);
        var search = new SiloSearch(Grains, "the silos", SiloWorkers.Homes(await Grains.Silos(), 1), memory);
        return (On(null), await Aside(() => On(search)));
    }
}

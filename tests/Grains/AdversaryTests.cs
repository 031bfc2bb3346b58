using Doorway.Checker;
using static Doorway.Grains.Tests.ClusterFixture;

namespace Doorway.Grains.Tests;

public sealed class AdversaryTests(ClusterFixture fixture) : IDisposable
{
    private static readonly ProtocolClass Needle = ProtocolClass.Of<RarelyWrong>();

    /// <summary>So slow that only a guided instance gets anywhere.</summary>
    private static readonly RunOptions Guided = UntilItHappens with { Adversary = Adversary.Guided, Delay = Delay.Parse("1h") };

    private readonly string path = Path.GetTempFileName();

    [Fact]
    public async Task The_cluster_follows_the_scouts_schedule_and_its_own_monitor_gives_the_verdict()
    {
        var report = await Traced(new(Needle, new()), Guided, _ => false);
        Assert.Equal((Verdict.Violated, "run", "guided", true), (report.Verdict, report.Engine, report.Adversary, report.Scout!.Followed));
        Assert.Contains("the schedule was guided", Assert.Single(report.Notes));
        Assert.Equal(report.Violation!.Message, Replayer.Replay(Needle, Trace.Load(path)).Violation!.Message);
        Assert.StartsWith("""{"format":1,"engine":"run",""", File.ReadLines(path).First());
    }

    [Fact]
    public async Task A_cluster_that_cannot_follow_is_inconclusive_and_leaves_the_scouts_trace()
    {
        var report = await Traced(
            new(Needle, new()),
            Guided,
            _ => false,
            call => call.MethodName == nameof(IProcessGrain.Act) ? throw new TimeoutException("no answer") : call.Invoke()
        );
        Assert.Equal((Verdict.Inconclusive, false), (report.Verdict, report.Scout!.Followed));
        Assert.Contains("the cluster could not follow it", report.Reason);
        Assert.Equal(Verdict.Violated, Replayer.Replay(Needle, Trace.Load(path)).Verdict);
    }

    [Theory]
    [InlineData("bakery")]
    [InlineData("mailbox")]
    [InlineData("buffer")]
    public async Task A_correct_protocol_holds_with_the_scouts_counts_apart(string name)
    {
        var report = await Traced(new(BuiltIn.Named(name), new()), UntilItHappens with { Adversary = Adversary.Guided }, now =>
            now.Operations >= 40
        );
        Assert.True(report is { Verdict: Verdict.Holds, Scout: { Steps: > 0, Followed: null } }, report.ToJson());
        Assert.Equal(report.Stats.Steps, Replayer.Replay(BuiltIn.Named(name), Trace.Load(path)).Stats.Steps);
    }

    [Fact]
    public async Task Random_delays_find_a_flaw_and_the_trace_is_of_the_instance_that_had_it()
    {
        var instance = new Declaration(BuiltIn.Named("peterson"), new() { Registers = RegisterKind.Safe });
        var report = await Traced(instance, UntilItHappens with { Adversary = Adversary.Random, Instances = 30 }, _ => false);
        Assert.Equal((Verdict.Violated, null), (report.Verdict, report.Scout));
        Assert.Equal(report.Violation!.Story[^1].Step.Number, Replayer.Replay(instance.Definition, Trace.Load(path)).Stats.Steps);
    }

    [Fact]
    public async Task A_stopped_process_restarts_and_enters_again()
    {
        var (restarts, entries) = (0, 0);
        var options = UntilItHappens with { Restart = true, Injections = [Injection.Parse("stop-process:1@100ms")] };
        var report = await Traced(new(BuiltIn.Named("bakery"), new()), options, now =>
            (
                entries += now.Steps.Count(e =>
                    (restarts += e.Kind == EventKind.Restart ? 1 : 0) > 0 && e is { Kind: EventKind.Enter, Process: 1 }
                )
            ) >= 5
        );
        Assert.Equal(Verdict.Holds, report.Verdict);
        Assert.Equal(["stop-process", "crash", "restart"], report.Incidents!.Select(incident => incident.Kind));
        Assert.Equal(report.Properties, Replayer.Replay(BuiltIn.Named("bakery"), Trace.Load(path)).Properties);
    }

    [Fact]
    public async Task A_survivor_that_rightly_blocks_ends_the_run_and_is_told_of()
    {
        var report = await fixture
            .With()
            .Run(
                BuiltIn.Named("buffer"),
                new(),
                UntilItHappens with
                {
                    Durable = true,
                    Injections = [Injection.Parse("stop-process:0@3s")],
                }
            );
        Assert.True(report.Verdict == Verdict.Holds, report.ToJson());
        Assert.StartsWith("process 1 waits for process 0, which has crashed, to change", report.Incidents![^1].Message);
    }

    [Theory]
    [InlineData(Adversary.None)]
    [InlineData(Adversary.Guided)]
    public async Task A_doorway_that_spins_is_noticed_in_a_run_too_short_to_show_it(Adversary adversary)
    {
        var options = Briefly with { Adversary = adversary, Delay = Delay.Parse("1ms"), Duration = TimeSpan.FromMilliseconds(1) };
        var report = await fixture.With().Run(ProtocolClass.Of<SpinsInDoorway>(), new(), options);
        var fcfs = report.Properties[Property.Fcfs];
        Assert.Equal((Verdict.Inconclusive, EvidenceRule.DoorwayWaits), (fcfs.Verdict, fcfs.Detail));
        Assert.Equal(Verdict.Holds, report.Properties[Property.Exclusion].Verdict);
    }

    public void Dispose() => File.Delete(path);

    private async Task<Report> Traced(
        Declaration instance,
        RunOptions options,
        Func<InstanceProgress, bool> enough,
        Func<IOutgoingGrainCallContext, Task>? filter = null
    )
    {
        await using var file = File.Create(path);
        return await fixture.RunUntil(instance, options, enough, filter, file);
    }

    [Protocol("spins-in-doorway", Claims = [Property.Exclusion, Property.Fcfs])]
    public sealed class SpinsInDoorway(Setup setup) : LockProtocol(setup)
    {
        private readonly Register<bool> held = setup.Register("held", Domain.Bool, false, RegisterKind.Atomic);

        protected override async Routine Doorway(int i)
        {
            while (await held.Swap(true)) { }
        }

        protected override Routine Enter(int i) => default;

        protected override async Routine Exit(int i) => await held.Write(false);
    }

    [Protocol("rarely-wrong", Claims = [Property.Exclusion])]
    public sealed class RarelyWrong(Setup setup) : LockProtocol(setup)
    {
        private readonly Register<bool> held = setup.Register("held", Domain.Bool, false, RegisterKind.Atomic);

        protected override async Routine Enter(int i)
        {
            while (await held.Update(_ => true) && await Choose(20_000) > 0) { }
        }

        protected override async Routine Exit(int i) => await held.Write(false);
    }
}

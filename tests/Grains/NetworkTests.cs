using Doorway.Checker;
using static Doorway.Grains.Tests.ClusterFixture;

namespace Doorway.Grains.Tests;

/// <summary>Messages between process grains, under faults within and beyond what the scenario allows.</summary>
public class NetworkTests(ClusterFixture fixture)
{
    [Theory]
    [InlineData("drop:30%@0s")]
    [InlineData("duplicate:50%@0s")]
    public async Task A_fault_that_the_network_does_not_allow_is_made_up_for(string fault)
    {
        var report = await fixture
            .With()
            .Run(BuiltIn.Named("token-ring"), new(), Injecting(fault) with { Duration = TimeSpan.FromSeconds(1.5) });
        Assert.True(report.Verdict == Verdict.Holds, report.ToJson());
        Assert.True(report.Stats.DisturbedMessages > 0);
        Assert.Equal((0, 0), (report.Stats.Traffic!.Value.Lost, report.Stats.Traffic.Value.Duplicated));
    }

    [Theory]
    [InlineData("drop:30%@0s", 1, 0, Property.DeadlockFreedom)]
    [InlineData("duplicate:50%@0s", 0, 1, Property.Exclusion)]
    public async Task One_that_it_allows_happens_as_often_and_is_held_against_the_protocol(
        string fault,
        int losses,
        int copies,
        string property
    )
    {
        var scenario = new Scenario
        {
            Losses = losses,
            Duplicates = copies,
            Properties = [property],
        };
        var report = await fixture.With().Run(BuiltIn.Named("token-ring"), scenario, Injecting(fault));
        Assert.Equal(property, report.Violation?.Property);
        Assert.Equal((losses, copies), (report.Stats.Traffic!.Value.Lost, report.Stats.Traffic.Value.Duplicated));
    }

    [Theory]
    [InlineData(0, Verdict.Inconclusive)]
    [InlineData(1, Verdict.Violated)]
    public async Task A_crash_is_held_against_a_lock_only_if_it_was_allowed(int crashes, Verdict expected)
    {
        var report = await fixture
            .With()
            .Run(BuiltIn.Named("ricart-agrawala"), new() { Crashes = crashes }, Injecting("stop-process:1@critical"));
        Assert.True(report.Verdict == expected, report.ToJson());
    }

    [Fact]
    public async Task What_follows_a_pause_beyond_the_bound_is_inconclusive()
    {
        var options = Injecting("pause-process@critical+1s") with { Tick = TimeSpan.FromMilliseconds(20) };
        var bounded = await fixture.With().Run(BuiltIn.Named("lease"), new() { MaxPause = 1 }, options);
        Assert.Equal(Verdict.Inconclusive, bounded.Verdict);
        Assert.Contains("--max-pause", bounded.Reason);
        Assert.Equal(Verdict.Violated, (await fixture.With().Run(BuiltIn.Named("lease"), new(), options)).Verdict);
    }

    [Fact]
    public async Task An_entry_takes_two_messages_for_each_other_process()
    {
        var scenario = new Scenario
        {
            Processes = 3,
            Parameters = new Dictionary<string, int> { ["rounds"] = 10 },
        };
        var report = await fixture.With().Run(BuiltIn.Named("ricart-agrawala"), scenario, UntilItHappens);
        Assert.Equal((Verdict.Holds, 30, 120), (report.Verdict, report.Stats.Operations, report.Stats.Traffic!.Value.Sent));
    }

    [Theory]
    [InlineData("lamport-clocks", NetworkKind.Unordered, 0, Property.Exclusion)]
    [InlineData("token-ring", NetworkKind.Fifo, 1, Property.Exclusion)]
    [InlineData("lease-server", NetworkKind.Fifo, 0, Property.Exclusion)]
    [InlineData("lease", NetworkKind.Fifo, 0, "fencing")]
    public async Task A_counterexample_is_reenacted_on_real_grains(string name, NetworkKind kind, int copies, string property)
    {
        var protocol = BuiltIn.Named(name);
        var found = Exhaustive.Check(
            protocol,
            new()
            {
                Network = kind,
                Duplicates = copies,
                Properties = [property],
            }
        );
        var report = await Reenactment.Run(fixture.With().Grains, protocol, Replayer.Replay(protocol, found.Trace!));
        Assert.Equal(Verdict.Violated, report.Verdict);
        Assert.Equal(found.Properties, report.Properties);
    }

    [Fact]
    public async Task A_fault_does_not_excuse_a_stall_where_liveness_is_judged()
    {
        var options = Injecting("duplicate:100%@0s") with { Duration = TimeSpan.FromSeconds(2), Patience = TimeSpan.FromMilliseconds(300) };
        var report = await fixture.With().Run(Named<HangsBesideHeartbeat>(), new() { Duplicates = 1 }, options);
        Assert.NotEqual(Verdict.Holds, report.Verdict);
        var sampled = Simulator.Simulate(Named<HangsBesideHeartbeat>(), new() { Duplicates = 1 }, new() { Schedules = 20, Seed = 1 });
        Assert.NotEqual(Verdict.Holds, sampled.Verdict);
    }

    [Fact]
    public async Task A_lock_on_registers_begins_again_with_its_durable_values()
    {
        var restarted = false;
        var options = Injecting("stop-process:0@noncritical#5") with { Restart = true };
        var after = 0L;
        var report = await fixture.RunUntil(
            new(Named<CountsEntries>(), new()),
            options,
            now =>
            {
                after += restarted ? now.Steps.Count(e => e is { Kind: EventKind.Enter, Process: 0 }) : 0;
                restarted |= Array.Exists(now.Steps, e => e.Kind == EventKind.Restart);
                return after >= 2;
            },
            trace: Stream.Null
        );
        Assert.True(report.Verdict == Verdict.Holds, report.ToJson());
    }

    [Fact]
    public void The_monitor_tells_equal_messages_apart()
    {
        var inFlight = new MessagesInFlight(new(BuiltIn.Named("ricart-agrawala"), new()));
        var message = new Message([0, 1]);
        inFlight.Follow([.. message.Spell(EventKind.Send, 0, 1), .. message.Spell(EventKind.Send, 0, 1)], stamp: 1, identity: 0);
        inFlight.Follow(message.Spell(EventKind.Receive, 1, 0), stamp: 2, identity: 1);
        Assert.Equal(0, Assert.Single(Assert.Single(inFlight.From(0)).Envelopes).Number);
        var loss = message.Spell(EventKind.Lose, 1, 0)[0];
        Assert.Equal((true, false), (inFlight.Has(loss with { Value = 0 }), inFlight.Has(loss with { Value = 1 })));
    }

    private static ProtocolClass Named<T>() => ProtocolClass.In(typeof(T).Assembly).Single(each => each.Type == typeof(T));

    private static RunOptions Injecting(string fault) => UntilItHappens with { Injections = [Injection.Parse(fault)] };

    /// <summary>The token is passed on only once. The alarm keeps a deadlock from being proved.</summary>
    [Protocol("hangs-beside-heartbeat", MaxProcesses = 2, Claims = [Property.Exclusion, Property.DeadlockFreedom])]
    public sealed class HangsBesideHeartbeat : LockProtocol
    {
        private readonly Network<int> network;
        private readonly Alarm beat;
        private int token = -1;
        private bool has;

        public HangsBesideHeartbeat(Setup setup)
            : base(setup)
        {
            network = setup.Network<int>((_, _, turn) => (has, token) = turn > token ? (true, turn) : (has, token), (1, 0, 0));
            beat = setup.Alarm("beat", _ => beat!.Set(1), atStart: 1);
        }

        protected override async Routine Enter(int i) => await WaitUntil(() => has);

        protected override Routine Exit(int i)
        {
            has = false;
            if (token < 1)
                network.Send(1 - i, token + 1);
            return default;
        }
    }

    [Protocol("counts-entries", Claims = [Property.Exclusion])]
    public sealed class CountsEntries(Setup setup) : LockProtocol(setup)
    {
        private readonly Register<bool> held = setup.Register("held", Domain.Bool, false, RegisterKind.Atomic);
        private readonly RegisterArray<int> shown = setup.Array("shown", setup.N, Domain.Naturals, 0, RegisterKind.Atomic);
        private readonly Durable<int> entries = setup.Durable("entries", 0);

        protected override async Routine Enter(int i)
        {
            await entries.Write(entries.Value + 1);
            Assert(await shown[i].Swap(entries.Value) < entries.Value, "a durable number fell");
            while (!await held.CompareAndSwap(false, true)) { }
        }

        protected override async Routine Exit(int i) => await held.Write(false);
    }
}

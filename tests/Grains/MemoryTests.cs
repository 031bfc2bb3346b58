using Doorway.Checker;
using static Doorway.Grains.Tests.ClusterFixture;

namespace Doorway.Grains.Tests;

public sealed class MemoryTests(ClusterFixture fixture) : IDisposable
{
    private readonly string path = Path.GetTempFileName();

    [Theory]
    [InlineData("peterson", MemoryModel.Tso, Adversary.None)]
    [InlineData("peterson", MemoryModel.Tso, Adversary.Guided)]
    [InlineData("ticket", MemoryModel.Pso, Adversary.Random)]
    public async Task Delayed_flushes_break_a_lock_and_the_trace_replays(string name, MemoryModel memory, Adversary adversary)
    {
        var report = await Traced(new(BuiltIn.Named(name), new() { Memory = memory }), UntilItHappens with { Adversary = adversary }, _ =>
            false
        );
        Assert.True(report.Verdict == Verdict.Violated, report.ToJson());
        Assert.Equal(report.Violation!.Message, Replayer.Replay(BuiltIn.Named(name), Trace.Load(path)).Violation!.Message);
    }

    [Theory]
    [InlineData("peterson", MemoryModel.Pso, Fault.None, "drop:20%@0s")]
    [InlineData("one-bit", MemoryModel.Tso, Fault.Shutdown, "duplicate:20%@0s")]
    [InlineData("bakery-big-step", MemoryModel.Pso, Fault.None, "duplicate:1%@0s")]
    [InlineData("mailbox", MemoryModel.Pso, Fault.None, "drop:5%@0s", Traits = [Tier.Name, Tier.Soak])]
    public async Task With_its_fences_a_protocol_holds_whatever_befalls_messages(
        string name,
        MemoryModel memory,
        Fault fault,
        string injection
    )
    {
        var report = await Traced(
            Fenced(name, new() { Memory = memory, Fault = fault }),
            UntilItHappens with
            {
                Injections = [Injection.Parse(injection)],
            },
            now => now.Operations >= 40
        );
        Assert.True(report.Verdict == Verdict.Holds, report.ToJson());
        Assert.Equal(report.Properties, Replayer.Replay(BuiltIn.Named(name), Trace.Load(path)).Properties);
    }

    [Theory]
    [InlineData(MemoryModel.Tso)]
    [InlineData(MemoryModel.Pso)]
    public async Task Under_skewed_clocks_reads_beside_flushes_merge_into_a_legal_order(MemoryModel memory)
    {
        var protocol = ProtocolClass.Of<Scribblers>();
        await using var cluster = await TestCluster.Start(TimeSpan.FromSeconds(3), protocol);
        var report = await cluster.Run(protocol, new() { Memory = memory }, UntilItHappens with { Delay = Delay.Parse("0..200us") });
        Assert.True(
            report is { Verdict: Verdict.Holds, Stats.OverlappingReads: > 0, Stats.Accesses: 3 * Scribblers.Accesses },
            report.ToJson()
        );
    }

    [Fact]
    public async Task A_crash_loses_the_buffer_and_the_process_begins_again_with_an_empty_one()
    {
        var (restarts, entries) = (0, 0);
        var options = UntilItHappens with { Restart = true, Injections = [Injection.Parse("stop-process:1@100ms")] };
        var report = await Traced(Fenced("bakery", new() { Memory = MemoryModel.Pso }), options, now =>
        {
            restarts += now.Steps.Count(e => e.Kind == EventKind.Restart);
            return (entries += restarts * now.Steps.Count(e => e is { Kind: EventKind.Enter, Process: 1 })) >= 5;
        });
        Assert.True(report.Verdict == Verdict.Holds, report.ToJson());
        Assert.Equal(report.Properties, Replayer.Replay(BuiltIn.Named("bakery"), Trace.Load(path)).Properties);
    }

    public void Dispose() => File.Delete(path);

    private static Declaration Fenced(string name, Scenario scenario) =>
        new(
            BuiltIn.Named(name),
            scenario with
            {
                Fences = FenceFinder.Find(BuiltIn.Named(name), scenario with { Processes = 2 }).Fences![0],
            }
        );

    private async Task<Report> Traced(Declaration instance, RunOptions options, Func<InstanceProgress, bool> enough)
    {
        await using var file = File.Create(path);
        return await fixture.RunUntil(instance, options, enough, trace: file);
    }

    /// <summary>Reads and writes two registers at random. The monitor holds each result against the buffers' rules.</summary>
    [Protocol("scribblers", Processes = 3)]
    public sealed class Scribblers : ObjectProtocol
    {
        public const int Accesses = 600;

        private readonly RegisterArray<int> x;

        public Scribblers(Setup setup)
            : base(setup)
        {
            x = setup.Array("x", 2, Domain.UpTo(Accesses), 0, RegisterKind.Atomic);
            setup.Invariant("written", now => now.Of(x[0]) < Accesses);
        }

        protected override async Routine Run(int i)
        {
            for (var k = 0; k < Accesses; k++)
            {
                var pick = await Choose(4);
                if (pick < 2)
                    await x[pick].Write(k);
                else
                    await x[pick - 2].Read();
            }
        }
    }
}

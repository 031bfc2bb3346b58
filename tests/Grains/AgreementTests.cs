using Doorway.Checker;
using static Doorway.Grains.Tests.ClusterFixture;

namespace Doorway.Grains.Tests;

/// <summary>What one engine records, another must accept.</summary>
public sealed class AgreementTests(ClusterFixture fixture) : IDisposable
{
    private readonly string path = Path.GetTempFileName();

    public static TheoryData<string, Fault> Runs =>
        [
            .. TestCluster.CorrectProtocols.Select(name => (name, Fault.None)),
            ("n-bit-fcfs", Fault.Shutdown),
            ("n-bit-fcfs", Fault.Abort),
            ("n-bit-fcfs", Fault.Fail),
        ];

    public static TheoryData<string> Flawed =>
        [.. BuiltIn.All.Where(protocol => protocol.About.Flaw is not null).Select(protocol => protocol.Name)];

    [Long]
    [Theory]
    [MemberData(nameof(Runs))]
    public async Task The_trace_of_a_passing_run_replays_to_the_same_figures(string name, Fault fault)
    {
        var faulted = fault == Fault.None;
        var report = await Record(new(BuiltIn.Named(name), new() { Fault = fault }), now =>
            (faulted |= Array.Exists(now.Steps, e => e.Kind == EventKind.Fault)) && now.Operations >= 30
        );
        var replayed = Replayer.Replay(BuiltIn.Named(name), Trace.Load(path));
        Assert.Equal((Verdict.Holds, true), (report.Verdict, faulted));
        Assert.Equal(report.Properties, replayed.Properties);
        Assert.Equal(
            (report.Stats.Steps, report.Stats.Accesses, report.Stats.Faults),
            (replayed.Stats.Steps, replayed.Stats.Accesses, replayed.Stats.Faults)
        );
    }

    [Theory]
    [MemberData(nameof(Flawed))]
    public async Task Whatever_a_run_of_a_flawed_protocol_finds_its_replay_finds_too(string name)
    {
        var report = await Record(new(BuiltIn.Named(name), new()), now => now.Operations >= 30);
        Assert.NotEqual(Verdict.Inconclusive, report.Verdict);
        Assert.Equal(report.Properties, Replayer.Replay(BuiltIn.Named(name), Trace.Load(path)).Properties);
    }

    [Fact]
    public async Task A_run_after_a_transient_fault_reports_its_recovery_and_replays()
    {
        var report = await Record(
            new(BuiltIn.Named("one-bit-stabilizing"), new() { Fault = Fault.Transient, Properties = [Property.Exclusion] }),
            now => now.Operations >= 200
        );
        Assert.Equal(Verdict.Holds, report.Verdict);
        Assert.Equal(
            report.Stats.SystemStepsToRecovery!.Value,
            Replayer.Replay(BuiltIn.Named("one-bit-stabilizing"), Trace.Load(path)).Stats.SystemStepsToRecovery
        );
    }

    [Theory]
    [InlineData("peterson", RegisterKind.Regular, Fault.None, Property.Fcfs)]
    [InlineData("one-bit", null, Fault.Abort, Property.DeadlockFreedom)]
    [InlineData("one-bit", null, Fault.Transient, Property.Exclusion)]
    [InlineData("one-bit-naive", null, Fault.None, Property.DeadlockFreedom)]
    [InlineData("mailbox", RegisterKind.Regular, Fault.None, Property.Linearizability)]
    [InlineData("mailbox-naive", null, Fault.None, "no-spurious-visit")]
    public async Task A_counterexample_is_reenacted_on_real_grains(string name, RegisterKind? kind, Fault fault, string property)
    {
        var protocol = BuiltIn.Named(name);
        var found = Exhaustive.Check(
            protocol,
            new()
            {
                Processes = 2,
                Registers = kind,
                Fault = fault,
                Properties = [property],
            }
        );
        var report = await Reenactment.Run(fixture.With().Grains, protocol, Replayer.Replay(protocol, found.Trace!));
        Assert.Equal(found.Properties, report.Properties);
        Assert.Equal($"{found.Trace!.Steps.Count()} steps re-enacted on the cluster, each as in the trace", Assert.Single(report.Notes));
    }

    [Fact]
    public async Task A_reenactment_that_the_cluster_spoils_is_inconclusive()
    {
        var protocol = BuiltIn.Named("peterson");
        var found = Replayer.Replay(protocol, Exhaustive.Check(protocol, new() { Registers = RegisterKind.Safe }).Trace!);
        var cluster = fixture.With(async call =>
        {
            await call.Invoke();
            if (call.Result is AccessReply reply)
                call.Result = reply with { Value = 0 };
        });
        Assert.StartsWith("the cluster did not repeat step", (await Reenactment.Run(cluster.Grains, protocol, found)).Reason);
    }

    public void Dispose() => File.Delete(path);

    private async Task<Report> Record(Declaration instance, Func<InstanceProgress, bool> enough)
    {
        await using var file = File.Create(path);
        return await fixture.RunUntil(instance, UntilItHappens, enough, trace: file);
    }
}

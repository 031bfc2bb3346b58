using static Doorway.Grains.Tests.ClusterFixture;

namespace Doorway.Grains.Tests;

public class VerdictTests(ClusterFixture fixture)
{
    public static TheoryData<string> Correct => [.. TestCluster.CorrectProtocols];

    [Theory]
    [MemberData(nameof(Correct))]
    public async Task Correct_protocols_hold(string name)
    {
        var instance = new Declaration(BuiltIn.Named(name), new());
        var overlaps = instance is { IsLock: true, Families: [{ Kind: RegisterKind.Safe }, ..] } ? 10 : 0;
        var report = await fixture.RunUntil(instance, UntilItHappens, now => now.Operations >= 30 && now.OverlappingReads >= overlaps);
        Assert.True(report.Verdict == Verdict.Holds, report.ToJson());
        Assert.True(report.Stats.OverlappingReads >= overlaps);
        if (instance.Registers.IsEmpty)
            Assert.InRange(report.Stats.CrossSiloMessages!.Value, 1, report.Stats.Messages!.Value);
        else
            Assert.InRange(report.Stats.CrossSiloAccesses!.Value, 1, report.Stats.Accesses!.Value);
        Assert.True(report.Stats.WaitingMs!.Max > 0);
    }

    [Theory]
    [InlineData("bakery-no-flag", null, null, Property.Exclusion)]
    [InlineData("peterson", RegisterKind.Safe, null, Property.Exclusion)]
    [InlineData("one-bit", null, Property.Fcfs, Property.Fcfs)]
    [InlineData("one-bit", null, Property.BoundedWaiting, Property.BoundedWaiting)]
    [InlineData("mailbox-naive", null, "no-lost-letter", "no-lost-letter")]
    [InlineData("one-bit-naive", null, null, Property.DeadlockFreedom)]
    public async Task Flaws_are_caught(string name, RegisterKind? kind, string? asked, string violated)
    {
        var report = await fixture
            .With()
            .Run(BuiltIn.Named(name), new() { Registers = kind, Properties = asked is null ? [] : [asked] }, UntilItHappens);
        Assert.Equal((Verdict.Violated, violated), (report.Verdict, report.Violation?.Property));
        Assert.Equal(report.Stats.Steps, report.Violation!.Story[^1].Step.Number);
        Assert.DoesNotContain(report.Properties.Values, property => property.Verdict == Verdict.Holds);
    }

    [Fact]
    public async Task Skewed_clocks_and_reordered_batches_raise_no_alarm()
    {
        await using var cluster = await TestCluster.Start(skew: TimeSpan.FromSeconds(3));
        var reordered = 0;
        cluster.Filter = TestCluster.ShuffleBatches(() => Interlocked.Increment(ref reordered));
        var reports = await Task.WhenAll(
            new[] { "bakery", "n-bit-fcfs", "mailbox", "buffer" }.Select(name =>
                cluster.Run(BuiltIn.Named(name), new(), Briefly with { Duration = TimeSpan.FromSeconds(2) })
            )
        );
        Assert.All(reports, report => Assert.True(report.Verdict == Verdict.Holds, report.ToJson()));
        Assert.True(reordered > 0);
    }

    [Fact]
    public async Task Every_real_overlap_of_critical_sections_is_reported()
    {
        for (var (seed, crowded) = (0, 0); crowded < 5; seed++)
        {
            Assert.True(seed < 1000, "the careless lock never let two in");
            var occupancy = new Occupancy();
            var report = await fixture
                .With(occupancy.Filter)
                .Run(Occupancy.CarelessLock, new(), new() { Seed = seed, Duration = TimeSpan.FromMilliseconds(30) });
            if (!occupancy.ExceededOne)
                continue;
            crowded++;
            Assert.Equal(Verdict.Violated, report.Verdict);
        }
    }

    [Fact]
    public async Task A_register_that_lies_is_the_platforms_fault()
    {
        var cluster = fixture.With(async call =>
        {
            await call.Invoke();
            if (
                call.MethodName == nameof(IRegisterGrain.Serve)
                && call.Request.GetArgument(0) is AccessRequest { Kind: (byte)EventKind.Read }
            )
                call.Result = (AccessReply)call.Result! with { Value = 0 };
        });
        var report = await cluster.Run(BuiltIn.Named("peterson"), new(), UntilItHappens);
        Assert.Equal(Verdict.Inconclusive, report.Verdict);
        Assert.StartsWith("platform fault: the atomic register", report.Reason);
    }

    [Fact]
    public async Task A_run_whose_progress_stops_without_proof_is_inconclusive()
    {
        var report = await fixture.RunUntil(new(ProtocolClass.Of<SpinsAfterOnce>(), new()), UntilItHappens, now => now.Operations > 0);
        Assert.Equal(Verdict.Inconclusive, report.Verdict);
        Assert.StartsWith("progress stopped", report.Reason);
    }

    [Fact]
    public async Task A_broken_rule_on_a_silo_is_an_error_with_its_line_and_its_steps()
    {
        var error = (await fixture.With().Run(ProtocolClass.Of<Overflows>(), new(), UntilItHappens)).Error!;
        Assert.Contains("error", error.Story[^1].Step.After!);
        Assert.Matches(@"^VerdictTests.cs:\d+: process \d writes 21 to count", error.Message);
    }

    [Protocol("spins-after-once")]
    private sealed class SpinsAfterOnce(Setup setup) : LockProtocol(setup)
    {
        private readonly Register<bool> taken = setup.Register("taken", Domain.Bool, false, RegisterKind.Atomic);

        protected override async Routine Enter(int i)
        {
            while (await taken.Update(_ => true)) { }
        }

        protected override Routine Exit(int i) => default;
    }

    [Protocol("overflows", Claims = [Property.DeadlockFreedom])]
    private sealed class Overflows(Setup setup) : LockProtocol(setup)
    {
        private readonly Register<int> count = setup.Register("count", Domain.Range(0, 20), 0, RegisterKind.Atomic);

        protected override async Routine Enter(int i) => await count.Update(value => value + 1);

        protected override Routine Exit(int i) => default;
    }
}

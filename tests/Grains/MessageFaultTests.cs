using System.Collections.Concurrent;
using System.Text.Json;
using Doorway.Checker;
using static Doorway.Grains.Tests.ClusterFixture;

namespace Doorway.Grains.Tests;

public class MessageFaultTests(ClusterFixture fixture)
{
    private static readonly RegisterKey Counter = new(
        1,
        "run",
        0,
        null,
        new(RegisterKind.Regular, 10, SeveralWriters: false),
        0,
        0,
        IsDurable: true
    );

    [Theory]
    [InlineData("bakery")]
    [InlineData("n-bit-fcfs")]
    [InlineData("bakery-big-step")]
    [InlineData("mailbox")]
    [InlineData("mailbox-note")]
    [InlineData("buffer")]
    public async Task With_messages_dropped_and_doubled_correct_protocols_hold_and_get_on(string name)
    {
        var options = UntilItHappens with { Injections = [Injection.Parse("drop@0s"), Injection.Parse("duplicate@0s")] };
        var report = await fixture.RunUntil(new(BuiltIn.Named(name), new()), options, now => now.Accesses >= 600);
        Assert.True(report.Verdict == Verdict.Holds, report.ToJson());
        Assert.True(report.Stats.DisturbedMessages >= 20);
    }

    [Fact]
    public async Task A_partition_holds_the_bakery_up_until_it_heals()
    {
        var options = UntilItHappens with { Injections = [Injection.Parse("partition@300ms+700ms")] };
        var report = await fixture.RunUntil(new(BuiltIn.Named("bakery"), new()), options, now => now.Elapsed.TotalSeconds > 2);
        Assert.Equal((Verdict.Holds, "partition"), (report.Verdict, Assert.Single(report.Incidents!).Kind));
        Assert.True(report.Stats.DisturbedMessages > 0);
    }

    [Theory]
    [InlineData("mailbox", "in-call")]
    [InlineData("bakery", null)]
    public async Task When_a_process_stops_in_mid_operation_the_other_completes_its_own(string name, string? section)
    {
        var path = Path.GetTempFileName();
        var (stopped, afterwards) = (false, 0);
        Report report;
        await using (var file = File.Create(path))
        {
            report = await fixture.RunUntil(
                new(BuiltIn.Named(name), new() { Processes = 2 }),
                UntilItHappens with
                {
                    Injections = [Injection.Parse("stop-process:1@200ms")],
                },
                now => (afterwards += now.Steps.Count(e => (stopped |= e.Kind == EventKind.Crash) && e.CompletesOperation)) >= 30,
                trace: file
            );
        }

        var crash = report.Incidents!.Single(incident => incident.Kind == "crash");
        Assert.Equal((Verdict.Holds, 1, false, section ?? crash.Section), (report.Verdict, crash.Process, crash.Gap, crash.Section));
        Assert.NotEqual("noncritical", crash.Section);
        Assert.Equal(report.Properties, Replayer.Replay(BuiltIn.Named(name), Trace.Load(path)).Properties);
        File.Delete(path);
    }

    [Fact]
    public async Task Instances_share_a_cluster_without_touching_and_their_monitors_are_spread()
    {
        ConcurrentDictionary<int, bool> monitorSilos = [];
        var cluster = fixture.With(call =>
        {
            if (call.Request.GetArgumentCount() > 0 && call.Request.GetArgument(0) is StepBatch)
                monitorSilos[HomePlacement.HomeOf(call.TargetId.Key.ToString()!)] = true;
            return call.Invoke();
        });
        var (many, flawed) = (
            cluster.Run(BuiltIn.Named("bakery"), new(), Briefly with { Instances = 30 }),
            cluster.Run(BuiltIn.Named("one-bit-naive"), new(), UntilItHappens with { Instances = 5 })
        );
        Assert.Equal((Verdict.Holds, 30, 3), ((await many).Verdict, (await many).Stats.Instances, monitorSilos.Count));
        Assert.True((await many).Stats.Operations >= 30);
        Assert.StartsWith("the violation is in instance", Assert.Single((await flawed).Notes));
    }

    [Fact]
    public void An_access_takes_effect_once_and_a_banned_process_is_refused()
    {
        var register = new RegisterServer(Counter with { Rules = new(RegisterKind.Atomic, 10, true) }, new(), 1);
        var first = new AccessRequest((byte)EventKind.Update, 0, 1, Written: 1, 0) { Expected = 0 };
        var reply = register.Serve(first);
        register.Serve(new((byte)EventKind.Write, 1, 1, Written: 0, 0));
        Assert.Equal(reply, register.Serve(first));
        Assert.Equal(0, register.Serve(new((byte)EventKind.Read, 0, 2, 0, 0)).Value);
        Assert.Equal(AccessOutcome.Refused, register.Serve(first).Outcome);
        register.Ban(1, life: 0);
        Assert.Equal(AccessOutcome.Refused, register.Serve(new((byte)EventKind.Write, 1, 2, 5, 0)).Outcome);
        Assert.Equal(0, register.Serve(new((byte)EventKind.Read, 0, 3, 0, 0)).Value);
        Assert.Equal(AccessOutcome.Done, register.Serve(new((byte)EventKind.Read, 1, AccessRequest.FloorOf(1) + 1, 0, 0)).Outcome);
        register.Ban(1, life: 1);
        Assert.Equal(AccessOutcome.Refused, register.Serve(new((byte)EventKind.Read, 1, AccessRequest.FloorOf(1) + 2, 0, 0)).Outcome);
    }

    [Fact]
    public void A_new_activation_stamps_later_than_the_old_one_whatever_its_clock()
    {
        var served = new RegisterServer(Counter, new(TimeSpan.FromHours(1)), 1).Serve(new((byte)EventKind.Read, 0, 1, 0, 0)).Stamp;
        var reborn = new RegisterServer(Counter, new(), 2);
        reborn.Succeed(new(served, Deaths: []), valueIsLost: true);
        Assert.InRange(reborn.Serve(new((byte)EventKind.Read, 1, 1, 0, 0)).Birth, served + 1, long.MaxValue);
    }

    [Fact]
    public void A_stored_register_of_format_1_opens_whole()
    {
        const string Sample =
            """{"format":1,"cell":[1,3,7],"version":5,"clock":90,"birth":0,"fenced":4,"served":[{"sequence":8,"done":true,"value":0,"stamp":90}]}""";
        var register = new RegisterServer(Counter, new(), 1);
        register.Load(new PlainJson().Deserialize<StoredRegister>(new(Sample))!);
        Assert.Equal(Sample, new PlainJson().Serialize(register.Save()).ToString());
        Assert.Equal(90, register.Serve(new((byte)EventKind.BeginWrite, 0, 8, 7, 0)).Stamp);
        Assert.Equal(
            [3, 7],
            Enumerable.Range(1, 40).Select(k => register.Serve(new((byte)EventKind.Read, 1, k, 0, 0)).Value).Distinct().Order()
        );
        Assert.Equal(AccessOutcome.Refused, register.Serve(new((byte)EventKind.Read, 2, 1, 0, 0)).Outcome);
        Assert.Throws<RunLostException>(() => register.Load(JsonSerializer.Deserialize<StoredRegister>("""{"Format":2}""")!));
    }
}

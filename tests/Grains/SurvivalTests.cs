using System.Collections.Concurrent;
using Doorway.Checker;
using static Doorway.Grains.Tests.ClusterFixture;

namespace Doorway.Grains.Tests;

/// <summary>What a run still reports when its calls, its monitors or its disk fail. Real deaths are in the tool's tests and the soak series.</summary>
public sealed class SurvivalTests(ClusterFixture fixture) : IDisposable
{
    private static readonly ProtocolClass Late = ProtocolClass.Of<FailsLate>();
    private static readonly RunOptions AmongDeaths = UntilItHappens.AmongDeaths();

    private readonly string path = Path.GetTempFileName();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task An_instance_that_is_lost_or_silent_does_not_hide_anothers_violation(bool isSilent)
    {
        var never = new TaskCompletionSource();
        ClusterRun run = null!;
        var cluster = fixture.With(call =>
        {
            // The first instance never starts, so only another can find anything.
            if (call.TargetId.Key.ToString() != run.Layout?.Plan.Id)
                return call.Invoke();
            return call.MethodName switch
            {
                nameof(IRunGrain.Start) => Swallow(call),
                nameof(IRunGrain.Poll) => isSilent ? never.Task : throw new RunLostException("gone"),
                _ => call.Invoke(),
            };
        });
        Report report;
        await using (var file = File.Create(path))
        {
            run = new(cluster.Grains, new(Late, new()), AmongDeaths with { Instances = 3 }) { Trace = () => file };
            report = await run.Run();
        }

        never.SetCanceled();
        AssertViolatedWithTrace(report);
        Assert.Matches("^the violation is in instance [12]$", Assert.Single(report.Notes));
        Assert.False(run.WasSpoilt);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public async Task A_violation_outlives_its_monitor_on_the_other_silos_with_its_whole_trace(int instances)
    {
        var cluster = fixture.With(LoseMonitorsThatHaveAReport());
        var settings = new RunSettings
        {
            Duration = UntilItHappens.Duration,
            Adversary = Adversary.None,
            Instances = instances,
            TraceFile = path,
        };
        AssertViolatedWithTrace(await new DoorwayClient(cluster.Grains).Run(Late, null, settings));
    }

    [Fact]
    public async Task The_ledger_shows_the_violation_of_a_run_whose_tool_has_died()
    {
        // All that the ledger hears is that the run has been abandoned.
        var cluster = fixture.With(call =>
            call.MethodName == nameof(ILedgerGrain.Post) && call.Request.GetArgument(0) is LedgerEntry { IsAbandoned: false }
                ? Swallow(call)
                : call.Invoke()
        );
        var run = new ClusterRun(cluster.Grains, new(Late, new()), AmongDeaths with { KeepsCounterexample = true });
        await run.Run();
        var ledger = LedgerGrain.On(cluster.Grains, run.Layout!.Plan.Silos[1].Id);
        await ledger.Post(run.Entry with { IsAbandoned = true }, null);

        var listed = Assert.Single((await ledger.Read()).Entries, entry => entry.Key == run.Entry.Key);
        Assert.Equal(("violated", false), (listed.Ending, listed.IsAbandoned));
        var outcome = (await ledger.Find(run.Entry.Key)).Outcome!;
        PackedTrace.Unpack(outcome.Trace!, path);
        AssertViolatedWithTrace(outcome.Report!);

        // An outcome lets the ledger's grain go, and other tests count what is left.
        await ledger.Post(run.Entry with { IsAbandoned = true }, outcome);
    }

    [Long]
    [Fact]
    public async Task A_script_on_a_slow_network_is_followed_in_short_calls_and_a_lost_answer_repeats_no_step()
    {
        var found = Simulator.Simulate(new Declaration(Late, new()), new() { Seed = 1, Threads = 1 }, default);
        var replayed = Replayer.Shrink(Late, found.Trace!);
        var steps = replayed.Stats.Steps!.Value;
        ConcurrentQueue<long> turns = [];
        var cluster = fixture.With(async call =>
        {
            if (call.MethodName == nameof(IProcessGrain.Act))
                await Task.Delay(TimeSpan.FromSeconds(1.5) / steps);
            await call.Invoke();
            if (call.MethodName != nameof(IRunGrain.Direct))
                return;
            turns.Enqueue((long)call.Result!);
            if (turns.Count == 1)
                throw new TimeoutException();
        });
        var report = await Reenactment.Run(cluster.Grains, Late, replayed);
        Assert.Equal((Verdict.Violated, steps), (report.Verdict, report.Stats.Steps));
        Assert.InRange(turns.First(), 1, steps - 1);
    }

    [Fact]
    public async Task A_long_guided_schedule_crosses_no_network()
    {
        // With such delays, only the scout can get as far as the failure.
        var options = UntilItHappens with { Adversary = Adversary.Guided, Delay = Delay.Parse("500ms") };
        ConcurrentDictionary<int, bool> silos = [];
        string? guided = null;
        var cluster = fixture.With(call =>
        {
            var key = call.TargetId.Key.ToString()!;
            if (call.MethodName == nameof(IProcessGrain.Act))
                guided = key.Split(HomePlacement.Separator)[2];
            if (guided is not null && key.Contains(guided))
                silos.TryAdd(HomePlacement.HomeOf(key), true);
            return call.Invoke();
        });
        var report = await cluster.Run(Late, new(), options);
        Assert.Equal((Verdict.Violated, true), (report.Verdict, report.Scout!.Followed));
        Assert.True(report.Violation!.Story[^1].Step.Number > 100);
        Assert.Single(silos);
    }

    [Fact]
    public async Task A_lost_monitor_leaves_its_incidents_and_no_claim_that_a_line_was_not_reached()
    {
        var hasTold = false;
        var cluster = fixture.With(async call =>
        {
            await call.Invoke();
            if (!IsClientsPoll(call))
                return;
            hasTold = hasTold ? throw new RunLostException("gone") : ((InstanceProgress)call.Result!).Incidents is [_, ..];

            // The evidence comes only now and then, and here none has come in time.
            call.Result = (InstanceProgress)call.Result! with { Evidence = null };
        });
        var options = AmongDeaths with { Injections = [Injection.Parse("stop-process:1@0s"), Injection.Parse("drop@100s")] };
        var run = new ClusterRun(cluster.Grains, new(BuiltIn.Named("bakery"), new()), options);
        var report = await run.Run();
        Assert.Equal((Verdict.Inconclusive, "gone", true), (report.Verdict, report.Reason, run.WasSpoilt));
        Assert.Null(report.Coverage);
        Assert.Equal(["stop-process", "crash"], report.Incidents!.Select(incident => incident.Kind));
        Assert.Contains(report.Notes, note => note.StartsWith("the run ended before it could inject drop", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Only_a_run_that_the_cluster_has_failed_counts_as_spoilt()
    {
        async Task<bool> IsSpoilt(IProtocolDefinition protocol, Func<Task> beforeAccess)
        {
            var cluster = fixture.With(async call =>
            {
                if (call.MethodName == nameof(IRegisterGrain.Serve))
                    await beforeAccess();
                await call.Invoke();
            });
            var options = Briefly with { Duration = TimeSpan.FromMilliseconds(50), Patience = TimeSpan.FromMilliseconds(300) };
            var run = new ClusterRun(cluster.Grains, new(protocol, new()), options);
            Assert.Equal(Verdict.Inconclusive, (await run.Run()).Verdict);
            return run.WasSpoilt;
        }

        Assert.True(await IsSpoilt(BuiltIn.Named("bakery"), () => throw new RunLostException("cut off")));
        Assert.True(await IsSpoilt(BuiltIn.Named("bakery"), () => Task.Delay(700)));

        // Here the run is inconclusive by what was asked for, and would be so again.
        var everyone = Enumerable.Range(0, 2).Select(process => Injection.Parse($"stop-process:{process}@0s"));
        var options = UntilItHappens with { Injections = [.. everyone] };
        var stopped = new ClusterRun(fixture.With().Grains, new(BuiltIn.Named("peterson"), new()), options);
        Assert.Equal((Verdict.Inconclusive, false), ((await stopped.Run()).Verdict, stopped.WasSpoilt));
    }

    [Fact]
    public async Task A_full_disk_costs_the_trace_and_not_the_violation()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "this writes to /dev/full");
        var settings = new RunSettings
        {
            Adversary = Adversary.None,
            Duration = UntilItHappens.Duration,
            TraceFile = "/dev/full",
        };
        var report = await new DoorwayClient(fixture.With().Grains).Run(Late, null, settings);
        Assert.Equal((Verdict.Violated, null), (report.Verdict, report.Trace));
        Assert.StartsWith("the trace could not be written", Assert.Single(report.Notes));
    }

    [Fact]
    public async Task A_violation_after_a_restart_names_the_counter_that_wraps_round()
    {
        // A process that stops before it has a ticket does no harm, so it is stopped until it does.
        ClusterRun run = null!;
        var nextStop = 10L;
        run = new(
            fixture.With().Grains,
            new(BuiltIn.Named("ticket"), new() { Properties = [Property.Exclusion] }),
            UntilItHappens with
            {
                Restart = true,
            }
        )
        {
            OnProgress = now =>
            {
                if (now.Operations < nextStop)
                    return;
                nextStop = now.Operations + 100;
                run.Inject(Injection.Parse("stop-process:0@0s"));
            },
        };
        var report = await run.Run();
        Assert.Equal(Verdict.Violated, report.Verdict);
        Assert.StartsWith("next-ticket wraps round after 3 values", Assert.Single(report.Notes));
    }

    public void Dispose() => File.Delete(path);

    private static Task Swallow(IOutgoingGrainCallContext call)
    {
        call.Response = Orleans.Serialization.Invocation.Response.Completed;
        return Task.CompletedTask;
    }

    private static bool IsClientsPoll(IOutgoingGrainCallContext call) =>
        call.MethodName == nameof(IRunGrain.Poll) && call.InterfaceMethod.DeclaringType == typeof(IRunGrain);

    // As if the silo of the first monitor to log a violation died just then: no monitor gives the client its report, nor that silo its copy.
    private static Func<IOutgoingGrainCallContext, Task> LoseMonitorsThatHaveAReport()
    {
        var deadSilo = new TaskCompletionSource<int?>();
        return async call =>
        {
            await call.Invoke();
            if (call.MethodName == nameof(ISiloGrain.Keep) && call.Request.GetArgument(0) is KeptFailure copied)
                deadSilo.TrySetResult(HomePlacement.HomeOf(copied.Plan.Id));
            if (IsClientsPoll(call) && call.Result is InstanceProgress { Report: not null })
            {
                await deadSilo.Task;
                throw new RunLostException("gone");
            }

            if (call.Result is KeptFailure && HomePlacement.HomeOf(call.TargetId.Key.ToString()!) == await deadSilo.Task)
                call.Result = null;
        };
    }

    private void AssertViolatedWithTrace(Report report)
    {
        Assert.True(report.Verdict == Verdict.Violated, report.ToJson());
        var replayed = Replayer.Replay(Late, Trace.Load(path));
        Assert.Equal((Verdict.Violated, report.Violation!.Story[^1].Step.Number), (replayed.Verdict, replayed.Stats.Steps));
    }

    [Protocol("fails-late", Claims = [Property.Exclusion])]
    private sealed class FailsLate(Setup setup) : LockProtocol(setup)
    {
        private readonly Register<bool> taken = setup.Register("taken", Domain.Bool, false, RegisterKind.Atomic);
        private int entries;

        protected override async Routine Enter(int i)
        {
            await taken.UpdateWhen(isTaken => !isTaken, _ => true);
            Assert(++entries < 60, "too many");
        }

        protected override async Routine Exit(int i) => await taken.Write(false);
    }
}

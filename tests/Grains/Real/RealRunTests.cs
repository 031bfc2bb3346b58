namespace Doorway.Grains.Tests;

/// <summary>Real code in a cluster of the user's. The soak series <c>real-*</c> have real servers, and silos that are paused and killed.</summary>
public class RealRunTests(ClusterFixture fixture)
{
    /// <summary>A fault that has fired within the first few entries is then seen to its end, however long that takes.</summary>
    private static readonly TimeSpan LongEnoughToFire = TimeSpan.FromSeconds(1.5);

    [Fact]
    public async Task A_fair_lock_with_tokens_holds_though_notices_are_doubled_and_their_answers_lost_and_its_history_says_the_same()
    {
        var (path, calls) = (Path.GetTempFileName(), 0);
        var report = await Run<ToyLock>(settings: new() { TraceFile = path }, filter: async call =>
        {
            await call.Invoke();
            if (call.MethodName == nameof(IResourceGrain.Tell) && Interlocked.Increment(ref calls) % 29 == 0)
                throw new TimeoutException();
        });
        var judged = HistoryJudge.Judge([path], new() { As = HistoryModel.Lock });
        File.Delete(path);
        Assert.Equal(["exclusion", "token-order", "fcfs"], report.Properties.Keys);
        Assert.Equal((Verdict.Holds, Verdict.Holds, report.Stats.Operations), (report.Verdict, judged.Verdict, judged.Stats.Operations));
    }

    [Theory]
    [InlineData(ToyFlaw.FallingTokens, Property.TokenOrder)]
    [InlineData(ToyFlaw.Barging, Property.Fcfs)]
    public async Task A_flaw_breaks_its_property_alone(ToyFlaw flaw, string property)
    {
        var report = await Run<ToyLock>($"flaw={(int)flaw}", until: long.MaxValue);
        Assert.Equal(
            (property, null, Verdict.Holds),
            (report.Violation!.Property, report.OtherViolations, report.Properties[Property.Exclusion].Verdict)
        );
    }

    [Fact]
    public async Task Shared_holders_may_be_inside_together_up_to_their_number()
    {
        Assert.Equal(Verdict.Holds, (await Run<ToySemaphore>()).Verdict);
        Assert.Contains("at most 2 may be there", (await Run<ToySemaphore>("room=3", until: long.MaxValue)).Violation!.Message);
        Assert.Equal(Verdict.Holds, (await Run<ToyReaders>(until: 20)).Verdict);
        Assert.Equal(Property.Exclusion, (await Run<ToyReaders>("writers-share=1", until: long.MaxValue)).Violation!.Property);
    }

    [Fact]
    public async Task A_holder_stays_until_a_rival_enters_and_the_report_says_what_tokens_and_warnings_were_worth()
    {
        var report = await Run<ToyLock>(settings: new() { Inject = ["forget@critical#3+1min"] }, until: long.MaxValue);
        var trial = Assert.Single(report.Trials!);
        Assert.Equal((Verdict.Violated, Verdict.Holds), (trial.Verdict, report.Properties[Property.TokenOrder].Verdict));
        Assert.StartsWith("two inside once the fault forget has run; a resource that refuses old tokens", trial.Detail);
        Assert.Equal((report.Stats.Intrusions, 0), (report.Stats.FencedIntrusions, report.Stats.LossesToldInTime));
        Assert.True(report.Stats.LossesToldTooLate > 0);
    }

    [Theory]
    [InlineData("warn@critical+60s", "the lock said in time that 1 hold was lost")]
    [InlineData("pause-process:1@waiting+100ms", "process 1 stalls for 0.1 s")]
    [InlineData("pause-process@ticketed#2+100ms", "while its library goes on")]
    public async Task A_fault_that_is_survived_says_so(string fault, string detail)
    {
        var report = await Run<ToyLock>(settings: new() { Inject = [fault], Duration = LongEnoughToFire }, until: long.MaxValue);
        Assert.Equal((Verdict.Holds, fault), (report.Verdict, report.Trials![0].Fault));
        Assert.Contains(detail, report.Trials[0].Detail);
    }

    [Theory]
    [InlineData("pause-process@critical#1000000", "it never fired")]
    [InlineData("crash@critical", "threw IOException: no route to redis://me:***@host")]
    public async Task A_fault_that_has_not_happened_leaves_nothing_to_hold(string fault, string why)
    {
        var report = await Run<ToyLock>(settings: new() { Inject = [fault], Duration = LongEnoughToFire }, until: long.MaxValue);
        Assert.All(report.Properties.Values, property => Assert.Equal(Verdict.Inconclusive, property.Verdict));
        Assert.Contains(why, report.Reason);
        Assert.Null(report.Incidents);
    }

    [Long]
    [Fact]
    public async Task The_adversary_tries_what_it_may_and_lists_what_it_may_not()
    {
        var settings = new RunSettings { Adversary = Adversary.Guided, Duration = TimeSpan.FromMilliseconds(100) };
        var report = await Run<ToyLock>(settings: settings, until: long.MaxValue);
        Assert.Equal(
            ["pause-process@critical+2s holds", "warn@critical holds", "forget@critical not-judged", "crash@critical not-judged"],
            report.Trials!.Select(trial => $"{trial.Fault} {trial.Verdict.Name()}")
        );
        Assert.Equal(Verdict.Holds, report.Verdict);
    }

    [Fact]
    public async Task What_the_code_throws_is_an_outcome_except_in_Connect()
    {
        var report = await Run<ToyLock>($"flaw={(int)ToyFlaw.Throws}");
        Assert.Equal(Verdict.Holds, report.Verdict);
        Assert.Contains(report.Notes, note =>
            note.EndsWith("at first with TimeoutException: the server is busy", StringComparison.Ordinal)
        );
        var refused = await Run<ToyLock>(
            $"flaw={(int)ToyFlaw.Refuses}",
            new() { Duration = TimeSpan.FromMilliseconds(200) },
            long.MaxValue
        );
        Assert.Equal("nobody entered", refused.Reason);
        var thrown = await Assert.ThrowsAsync<ProtocolException>(() => Run<ToyLock>($"flaw={(int)ToyFlaw.CannotConnect}"));
        Assert.EndsWith("failed in Connect, with IOException: refused: Password=***;", thrown.Message);
    }

    [Long]
    [Fact]
    public async Task A_fault_is_not_survived_if_no_rival_could_ask()
    {
        var settings = new RunSettings { Inject = ["pause-process@critical+500ms"], Duration = LongEnoughToFire };
        var report = await Run<ToyLock>($"flaw={(int)ToyFlaw.OnlyOneCanAcquire}", settings, until: long.MaxValue);
        Assert.Contains("their acquires threw", report.Trials![0].Detail);
    }

    [Long]
    [Fact]
    public async Task A_release_that_hangs_is_named() =>
        Assert.Matches(
            @"^the release of process \d hangs",
            (await Run<ToyLock>($"flaw={(int)ToyFlaw.HangsInRelease}", until: long.MaxValue)).Reason
        );

    [Fact]
    public async Task An_objects_timeouts_are_unknown_outcomes_and_a_fault_in_a_call_loses_its_reply()
    {
        using var server = new EchoServer();
        var settings = new RunSettings { Services = new Dictionary<string, string> { ["echo"] = server.Address } };
        var cut = await Run<ToyFifo>(
            settings: settings with
            {
                Inject = ["cut-link:0@in-call#2+500ms"],
                Duration = LongEnoughToFire,
            },
            until: long.MaxValue
        );
        Assert.Equal((Verdict.Holds, true), (cut.Verdict, cut.Stats.UnknownOutcomes > 0));
        var invented = await Run<ToyFifo>("makes-up=1", settings with { Inject = ["reset-link@in-call"] }, until: long.MaxValue);
        Assert.Equal(Property.Linearizability, invented.Violation!.Property);
    }

    [Fact]
    public async Task A_lock_of_grains_is_caught_when_it_forgets_its_holder_and_the_run_leaves_no_grain_behind()
    {
        var report = await Run<ToyGrainLock>(settings: new() { Inject = ["deactivate@critical+1min"] }, until: long.MaxValue);
        Assert.Equal(Property.Exclusion, report.Violation!.Property);
        for (
            var tries = 0;
            (await fixture.With().Activations()).Any(grain => $"{grain.GrainId.Type}" is "doorway.resource" or "doorway.real-process");
            tries++
        )
        {
            Assert.True(tries < 600);
            await Task.Delay(100, TestContext.Current.CancellationToken);
        }
    }

    [Quick]
    [Theory]
    [InlineData("inject", "pause-silo@critical", "OS processes")]
    [InlineData("inject", "skew-clock:1s@critical", "OS processes")]
    [InlineData("inject", "drop@1s", "cut-link")]
    [InlineData("inject", "cut-link@critical", "declares no service")]
    [InlineData("inject", "froget@critical", "did you mean 'forget'")]
    [InlineData("inject", "forget:3@critical", "from 0 to 2")]
    [InlineData("instances", "2", "--instances is for protocols over registers")]
    public void What_cannot_be_done_is_refused(string setting, string value, string why)
    {
        RealJob Prepare() =>
            new(
                new(typeof(ToyLock)),
                new() { Run = new RunSettings().With(setting, value) },
                new Dictionary<string, string>(),
                ownsSilos: false
            );
        Assert.Contains(why, Assert.Throws<BadInputException>(Prepare).Message);
    }

    /// <summary>Runs without the adversary, until there is a violation or enough operations.</summary>
    private async Task<Report> Run<TCode>(
        string? parameter = null,
        RunSettings? settings = null,
        long until = 12,
        Func<IOutgoingGrainCallContext, Task>? filter = null
    )
        where TCode : RealProtocol
    {
        using var done = new CancellationTokenSource();
        settings ??= new();
        settings = settings with
        {
            Seed = 1,
            Adversary = settings.Adversary ?? Adversary.None,
            Duration = settings.Duration == RunOptions.DefaultDuration ? TimeSpan.FromMinutes(2) : settings.Duration,
            Progress = now => _ = now.Operations >= until ? done.CancelAsync() : null,
        };
        var scenario = parameter is null ? null : new Scenario().With("param", parameter);
        return await new DoorwayClient(fixture.With(filter).Grains).RunReal<TCode>(scenario, settings, done.Token);
    }
}

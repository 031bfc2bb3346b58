using System.Collections.Concurrent;
using static Doorway.Grains.Tests.ClusterFixture;

namespace Doorway.Grains.Tests;

public class GrainTests(ClusterFixture fixture)
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Writes_cross_silos_only_when_registers_are_spread(bool spread)
    {
        List<Event> events = [];
        var options = UntilItHappens with { Placement = spread ? Placement.Spread : Placement.Owner, Follow = true };
        await fixture.RunUntil(new(BuiltIn.Named("bakery"), new()), options, now =>
        {
            events.AddRange(now.Steps);
            return now.Operations > 10;
        });
        Assert.Equal([spread], events.Where(e => e.Kind == EventKind.BeginWrite).Select(e => e.Has(EventTraits.Crossed)).Distinct());
    }

    [Fact]
    public async Task Thirty_two_processes_without_delay_all_get_in_and_no_silo_is_lost()
    {
        var entries = new int[32];
        var report = await fixture.RunUntil(
            new(BuiltIn.Named("bakery"), new() { Processes = 32 }),
            UntilItHappens with
            {
                Delay = Delay.Parse("0"),
                Follow = true,
            },
            now =>
            {
                foreach (var e in now.Steps.Where(e => e.Kind == EventKind.Enter))
                    entries[e.Process]++;
                return entries.Min() >= 3;
            }
        );
        Assert.Equal(Verdict.Holds, report.Verdict);
        Assert.All(report.Stats.OperationsByProcess!, count => Assert.True(count >= 3));
        Assert.Equal(3, (await fixture.With().Grains.GetGrain<IManagementGrain>(0).GetHosts(onlyActive: true)).Count);
    }

    [Theory]
    [InlineData("bakery")]
    [InlineData("mailbox")]
    [InlineData("one-bit-naive")]
    public async Task A_finished_run_frees_its_grains(string name)
    {
        var cluster = fixture.With();
        var run = cluster.Run(BuiltIn.Named(name), new(), Briefly);
        Assert.NotNull((await run).Stats.Steps);
        for (var tries = 0; (await cluster.Activations()).Length > 0 && tries < 300; tries++)
            await Task.Delay(100);
        Assert.Empty(await cluster.Activations());
    }

    [Fact]
    public async Task Released_rounds_are_freed_while_the_run_goes_on()
    {
        var freed = 0;
        await fixture.RunUntil(
            new(BuiltIn.Named("mailbox"), new()),
            UntilItHappens,
            _ => freed > 200,
            call =>
            {
                if (
                    call is { InterfaceName: var name, MethodName: nameof(IRegisterGrain.Free) }
                    && name.EndsWith(nameof(IRegisterGrain), StringComparison.Ordinal)
                )
                    Interlocked.Increment(ref freed);
                return call.Invoke();
            }
        );
        Assert.True(freed > 200);
    }

    [Fact]
    public async Task A_failed_wait_is_sent_again_as_a_parked_read()
    {
        ConcurrentQueue<AccessRequest> reads = [];
        await fixture.RunUntil(
            new(ProtocolClass.Of<NeverOpens>(), new()),
            UntilItHappens with
            {
                Patience = TimeSpan.FromMilliseconds(200),
            },
            _ => reads.Count > 5,
            call =>
            {
                if (
                    call.MethodName == nameof(IRegisterGrain.Serve)
                    && call.Request.GetArgument(0) is AccessRequest { Kind: (byte)EventKind.Read } read
                )
                    reads.Enqueue(read);
                return call.Invoke();
            }
        );
        Assert.Equal([false, true, true, true], reads.Take(4).Select(read => read.ParkAt is not null));
    }

    [Fact]
    public async Task A_lagging_monitor_slows_the_processes_and_loses_no_step()
    {
        var (served, catchUp) = (0L, new TaskCompletionSource());
        var run = fixture.RunUntil(
            new(BuiltIn.Named("peterson"), new()),
            UntilItHappens with
            {
                Delay = Delay.Parse("0"),
            },
            now => catchUp.Task.IsCompleted,
            async call =>
            {
                await call.Invoke();
                if (call.MethodName == nameof(IRegisterGrain.Serve))
                    Interlocked.Increment(ref served);
                if (call.MethodName == nameof(IMonitorGrain.Submit) && !catchUp.Task.IsCompleted)
                    call.Result = (BatchReceipt)call.Result! with { StepsJudged = 0 };
            }
        );
        while (Interlocked.Read(ref served) < 2 * Outbox.MostUnjudged && !run.IsCompleted)
            await Task.Delay(50);
        await Task.Delay(10 * UntilItHappens.Period);
        var whileLagging = Interlocked.Read(ref served);
        catchUp.SetResult();
        var report = await run;
        Assert.Equal((2 * Outbox.MostUnjudged, Verdict.Holds, served), (whileLagging, report.Verdict, report.Stats.Steps));
    }

    [Protocol("never-opens", Processes = 1, Claims = [Property.Exclusion])]
    private sealed class NeverOpens(Setup setup) : LockProtocol(setup)
    {
        private readonly Register<bool> open = setup.Register("open", Domain.Bool, false, RegisterKind.Atomic);

        protected override async Routine Enter(int i) => await open.Until(isOpen => isOpen);

        protected override Routine Exit(int i) => default;
    }
}

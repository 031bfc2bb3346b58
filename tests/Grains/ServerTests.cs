using static Doorway.Grains.Tests.ClusterFixture;

namespace Doorway.Grains.Tests;

/// <summary>A server whose clients have finished is not stuck. Anything else that is left waiting is.</summary>
public class ServerTests(ClusterFixture fixture)
{
    private enum Shape
    {
        Waits,
        Polls,
        LeavesACallOpen,
        LeavesAClientBetweenCalls,
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public async Task A_run_in_which_only_a_server_is_left_holds_without_waiting_for_its_time(int instances)
    {
        var report = await Run((int)Shape.Waits, UntilItHappens with { Instances = instances });
        Assert.True(report.Verdict == Verdict.Holds, report.ToJson());
        Assert.Equal(2 * instances, report.Stats.Operations);
        Assert.True(report.Stats.Seconds < UntilItHappens.Duration.TotalSeconds);
        Assert.Contains("waiting for more work", Assert.Single(report.Notes));
    }

    [Fact]
    public async Task A_run_in_which_only_a_polling_server_is_left_holds_when_its_time_is_up()
    {
        var report = await Run((int)Shape.Polls, Briefly with { Patience = UntilItHappens.Duration });
        Assert.True(report.Verdict == Verdict.Holds, report.ToJson());
        Assert.True(report.Stats.Seconds < UntilItHappens.Duration.TotalSeconds);
    }

    [Theory]
    [InlineData((int)Shape.LeavesACallOpen, 1)]
    [InlineData((int)Shape.LeavesAClientBetweenCalls, 2)]
    public async Task A_client_that_is_left_waiting_does_not_hold(int shape, int calls)
    {
        var options = UntilItHappens with { Patience = TimeSpan.FromMilliseconds(300) };
        var report = await fixture.RunUntil(Declare(shape), options, now => now.Operations == calls);
        Assert.True(report.Verdict == Verdict.Inconclusive, report.ToJson());
    }

    private static Declaration Declare(int shape) =>
        new(ProtocolClass.Of<Counting>(), new() { Parameters = new Dictionary<string, int> { ["shape"] = shape } });

    private Task<Report> Run(int shape, RunOptions options) => fixture.RunUntil(Declare(shape), options, _ => false);

    [Protocol("counting-server", Processes = 3)]
    private sealed class Counting : ObjectProtocol
    {
        private readonly Shape shape;
        private readonly Register<int> request;
        private readonly RegisterArray<int> reply;
        private readonly Operation<None, int> next;

        public Counting(Setup setup)
            : base(setup)
        {
            shape = (Shape)setup.Parameter("shape", 0, 0, 3, "how it ends");
            request = setup.Register("request", Domain.UpTo(N), 0, RegisterKind.Atomic);
            reply = setup.Array("reply", N, Domain.UpTo(N), 0, RegisterKind.Atomic);
            next = setup.Specify(0).Function("next", Domain.UpTo(N), (n, _) => (n + 1, n + 1));
        }

        protected override Routine Run(int i) => i == 0 ? Serve() : Ask(i);

        private async Routine Serve()
        {
            for (var count = 1; ; count++)
            {
                var client = 0;
                while (client == 0)
                    client = shape == Shape.Polls ? await request.Update(_ => 0) : await request.UpdateWhen(r => r != 0, _ => 0);
                if (shape != Shape.LeavesACallOpen || count == 1)
                    await reply[client].Write(count);
            }
        }

        private async Routine Ask(int i)
        {
            next.Call();
            await request.UpdateWhen(r => r == 0, _ => i);
            await next.Return(await reply[i].Until(r => r != 0));
            if (shape != Shape.LeavesAClientBetweenCalls || i == 1)
                return;
            await reply[0].Until(r => r != 0);
            next.Call();
            await next.Return(0);
        }
    }
}

namespace Doorway.Checker.Tests;

/// <summary>A failed assertion is a violation and an exception is an error, and both come with their steps.</summary>
[Quick]
public class AssertionTests
{
    private static readonly ProtocolClass Careless = ProtocolClass.Of<Racing>();
    private static readonly SimulationOptions Some = new() { Schedules = 50 };

    [Fact]
    public void A_failed_assertion_replays_and_shrinks()
    {
        foreach (var report in new[] { Exhaustive.Check(Careless), Simulator.Simulate(Careless, options: Some) })
        {
            Assert.Equal(Property.Assertions, report.Violation!.Property);
            Assert.Matches(@"fails the assertion at AssertionTests.cs:\d+: overwritten$", report.Violation.Message);
            Assert.Equal(report.Violation.Message, Replayed(Careless, TextOf(report.Trace!)).Violation!.Message);
            Assert.Equal(3, Replayer.Shrink(Careless, report.Trace!).Stats.Steps);
        }
    }

    [Fact]
    public void One_that_only_a_value_which_is_never_read_would_fail_holds() =>
        Assert.Equal(Verdict.Holds, Exhaustive.Check(Careless, With("reaction", 3)).Properties[Property.Assertions].Verdict);

    [Theory]
    [InlineData(1, "threw InvalidOperationException: overwritten")]
    [InlineData(2, "outside its domain")]
    public void An_error_has_a_report_whose_trace_leads_to_it_again(int reaction, string says)
    {
        Func<Report>[] engines =
        [
            () => Exhaustive.Check(Careless, With("reaction", reaction)),
            () => Simulator.Simulate(Careless, With("reaction", reaction), Some),
        ];
        foreach (var engine in engines)
        {
            var error = Assert.Throws<ProtocolException>(engine);
            Assert.Contains(says, error.Message);
            Assert.Equal((Verdict.Inconclusive, "read"), (error.Report!.Verdict, error.Report.Error!.Story[^1].Step.Action));
            Assert.Equal(error.Message, Assert.Throws<ProtocolException>(() => Replayed(Careless, TextOf(error.Report.Trace!))).Message);
            Assert.Equal(3, Assert.Throws<ProtocolException>(() => Replayer.Shrink(Careless, error.Report.Trace!)).Report!.Stats.Steps);
        }
    }

    [Protocol("racing")]
    private sealed class Racing(Setup setup) : ObjectProtocol(setup)
    {
        private readonly int reaction = setup.Parameter("reaction", 0, 0, 3, "");
        private readonly Register<int> last = setup.Register("last", Domain.UpTo(2), 0, RegisterKind.Atomic);

        protected override async Routine Run(int i)
        {
            await last.Write(i);
            var seen = await last.Read();
            if (seen != i && reaction == 1)
                throw new InvalidOperationException("overwritten");
            if (seen != i && reaction == 2)
                await last.Write(3);
            Assert(reaction == 3 ? seen < 2 : seen == i, "overwritten");
        }
    }
}

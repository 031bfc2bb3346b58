using Microsoft.Extensions.Time.Testing;

namespace Doorway.Grains.Tests;

/// <summary>A run of ten seconds with eight of patience, on a clock that the test moves.</summary>
[Quick]
public sealed class DeadlineTests
{
    private readonly FakeTimeProvider time = new();
    private readonly Deadline deadline;

    public DeadlineTests()
    {
        deadline = new(TimeSpan.FromSeconds(10), TimeSpan.FromSeconds(8), "nobody entered", time, () => true);
        deadline.Start();
    }

    [Fact]
    public void When_its_time_is_up_it_goes_on_until_one_more_operation_completes()
    {
        Assert.False(StopsAfter(seconds: 9, operation: 1));
        Assert.False(StopsAfter(seconds: 1, operation: 2));
        Assert.True(StopsAfter(seconds: 1, operation: 3));
        time.Advance(TimeSpan.FromSeconds(5));
        Assert.Equal((null, TimeSpan.FromSeconds(11)), (deadline.Stall, deadline.Elapsed));
    }

    [Fact]
    public void Without_that_operation_it_stops_at_the_end_of_its_patience_and_says_so()
    {
        Assert.False(StopsAfter(seconds: 2, operation: 1));
        Assert.False(StopsAfter(seconds: 8, operation: 1));
        Assert.False(StopsAfter(seconds: 7, operation: 1));
        Assert.True(StopsAfter(seconds: 1, operation: 1));
        Assert.Equal("progress stopped: nobody entered between 2.0 s and 18.0 s", deadline.Stall);
    }

    [Fact]
    public void It_gives_up_sooner_on_a_process_that_is_cut_off()
    {
        deadline.Stop();
        time.Advance(TimeSpan.FromSeconds(3));
        Assert.Equal((true, false), (deadline.HasGivenUp(isCutOff: true), deadline.HasGivenUp(isCutOff: false)));
        time.Advance(TimeSpan.FromSeconds(14));
        Assert.True(deadline.HasGivenUp(isCutOff: false));
    }

    private bool StopsAfter(int seconds, long operation)
    {
        time.Advance(TimeSpan.FromSeconds(seconds));
        deadline.Observe(operation, latest: operation);
        return deadline.IsStopping;
    }
}

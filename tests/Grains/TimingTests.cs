using System.Diagnostics;

namespace Doorway.Grains.Tests;

[Quick]
public class TimingTests
{
    [Theory]
    [InlineData("0", "0")]
    [InlineData("2ms", "2ms")]
    [InlineData("0.5 S", "500ms")]
    [InlineData("0..5ms", "0..5ms")]
    [InlineData("1..5ms", "1ms..5ms")]
    [InlineData("200us..1ms", "200us..1ms")]
    [InlineData("EXP:1ms", "exp:1ms")]
    [InlineData("pareto:200µs", "pareto:200us")]
    public void Delays_are_read_as_people_write_them(string text, string meaning) => Assert.Equal(meaning, Delay.Parse(text).ToString());

    [Theory]
    [InlineData("0..2ms", 1.0)]
    [InlineData("exp:1ms", 0.693)]
    [InlineData("pareto:1ms", 1.0)]
    public void Draws_follow_the_seed_and_the_distribution(string spec, double medianMs)
    {
        List<double> Draw(int seed)
        {
            var (delay, rng) = (Delay.Parse(spec), new Rng(seed));
            return [.. Enumerable.Range(0, 20_000).Select(_ => delay.Draw(rng).TotalMilliseconds)];
        }

        Assert.Equal(Draw(1), Draw(1));
        Assert.NotEqual(Draw(1), Draw(2));
        Assert.Equal(medianMs, Draw(1).Order().ElementAt(10_000), tolerance: 0.04);
    }

    [Fact]
    public async Task A_delay_below_a_millisecond_never_ends_early()
    {
        var time = TimeSpan.FromMicroseconds(300);
        for (var k = 0; k < 50; k++)
        {
            var start = Stopwatch.GetTimestamp();
            await FineTimer.Delay(time);
            Assert.True(Stopwatch.GetElapsedTime(start) >= time - TimeSpan.FromMicroseconds(1));
        }
    }

    [Fact]
    public void A_slow_clock_still_stamps_later_than_what_it_has_seen()
    {
        var seen = new HybridClock(new(TimeSpan.FromHours(1))).Next();
        var slow = new HybridClock(new());
        Assert.Equal((seen + 1, seen + 2), (slow.Next(seen), slow.Next()));
    }
}

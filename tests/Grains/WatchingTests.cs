namespace Doorway.Grains.Tests;

/// <summary>The timeline and the charts of a page stay small, and say nothing that did not happen.</summary>
[Quick]
public class WatchingTests
{
    [Theory]
    [InlineData(1, 3)]
    [InlineData(2, 40)]
    [InlineData(3, 200)]
    public void Every_bookmark_keeps_a_true_stretch_around_it_within_one_allowance(int seed, int marks)
    {
        const int Processes = 3,
            Most = 90,
            Changes = 20_000;
        var rng = new Rng(seed);
        List<LiveChange> all = [.. Enumerable.Range(0, Processes).Select(p => new LiveChange(0, p, "first", null))];
        var (log, marked) = (new ChangeLog(all, Most), new List<double>());
        for (var k = 1; k <= Changes; k++)
        {
            all.Add(new(k, rng.Below(Processes), $"{k}", null));
            log.Add(all[^1]);
            if (k % (Changes / marks) != 50)
                continue;

            // A fault is told of a little after its time.
            marked.Add(k - rng.Below(40) - 0.5);
            log.Bookmark(marked[^1]);
        }

        LiveStretch[] stretches = [.. log.Excerpts(Changes + 1), log.Recent(Changes + 1)];
        Assert.All(marked, mark => Assert.Contains(stretches, stretch => stretch.From <= mark && mark <= stretch.To));
        Assert.InRange(stretches.Sum(stretch => stretch.Changes.Length - Processes), Most, 9 * Most);
        Assert.All(stretches, stretch =>
        {
            var opening = Enumerable.Range(0, Processes).Select(p => all.Last(change => change.P == p && change.T <= stretch.From));
            Assert.Equal(opening.Concat(all.Where(change => change.T > stretch.From && change.T < stretch.To)), stretch.Changes);
        });
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(7.3)]
    [InlineData(5000)]
    public void The_charts_cover_the_whole_run_and_every_operation(double seconds)
    {
        var trends = new Trends(hasOvertakes: false);
        for (var k = 0; k < 1000; k++)
            trends.Count(k * seconds / 1000, waitedMs: 4);
        var points = trends.UpTo(seconds, isOver: true);
        Assert.InRange(points.Length, 1, 120);
        Assert.Equal((seconds, 4), (points[^1].T, points[^1].WaitingMs));
        Assert.Equal(1000, points.Select((point, k) => point.Throughput * (point.T - (k == 0 ? 0 : points[k - 1].T))).Sum(), 1e-6);
    }
}

using CsCheck;

namespace Doorway.Grains.Tests;

[Quick]
public class StreamMergerTests
{
    [Fact]
    public void Any_arrival_order_gives_the_order_of_stamps_with_ties_by_process() =>
        Gen.Select(Gen.Int[1, 3].Array[0, 3].Array[1, 5].Array[3], Gen.Int)
            .ForAll(1000, sample =>
            {
                List<StepBatch> batches = [];
                foreach (var (process, cuts) in sample.Item1.Index())
                {
                    var clock = 0L;
                    foreach (var (number, gaps) in cuts.Index())
                    {
                        var stamps = gaps.Select(gap => clock += gap).ToArray();
                        batches.Add(Of(process, number, number == cuts.Length - 1 ? StepBatch.Closed : clock += number % 2, stamps));
                    }
                }

                var (merger, rng, merged) = (new StreamMerger(3), new Rng(sample.Item2), new List<(long, int)>());
                foreach (var batch in batches.Concat(batches.Take(2)).OrderBy(_ => rng.Next()))
                {
                    merger.Add(batch);
                    while (merger.Take() is [var step])
                        merged.Add((step.Value, step.Process));
                }

                Assert.Equal(batches.SelectMany(batch => batch.Stamps.Select(stamp => (stamp, batch.Process))).Order(), merged);
                Assert.True(merger is { IsDrained: true, Failure: null });
            });

    [Fact]
    public void A_step_waits_until_every_watermark_has_reached_it()
    {
        var merger = new StreamMerger(2);
        merger.Add(Of(0, 0, 10, 10));
        merger.Add(Of(1, 0, 9));
        Assert.True(merger.Take().IsEmpty);
        merger.Add(Of(1, 1, 10));
        Assert.Equal(10, merger.Take()[0].Value);
    }

    [Fact]
    public void A_step_below_its_own_watermark_is_an_internal_error()
    {
        var merger = new StreamMerger(1);
        merger.Add(Of(0, 0, 10));
        merger.Add(Of(0, 1, 20, 10));
        Assert.True(merger.Take().IsEmpty);
        Assert.StartsWith("internal error", merger.Failure!.Message);
    }

    [Fact]
    public void A_failure_counts_only_when_all_before_it_is_judged()
    {
        var merger = new StreamMerger(2);
        merger.Add(Of(0, 0, 10) with { Failure = new("lost") });
        merger.Add(Of(1, 0, 20, 5, 15));
        Assert.Null(merger.Failure);
        Assert.Equal(5, merger.Take()[0].Value);
        Assert.True(merger.Take().IsEmpty);
        Assert.Equal("lost", merger.Failure!.Message);
    }

    private static StepBatch Of(int process, int number, long watermark, params long[] stamps) =>
        new(
            process,
            number,
            [
                .. stamps.Select(stamp => new Event
                {
                    Process = (byte)process,
                    Value = stamp,
                    Traits = EventTraits.EndsStep,
                }),
            ],
            stamps,
            watermark
        );
}

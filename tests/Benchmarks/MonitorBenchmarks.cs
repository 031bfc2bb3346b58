using System.Diagnostics;
using Doorway.Grains;
using Microsoft.Extensions.Logging.Abstractions;

namespace Doorway.Benchmarks;

internal static class MonitorBenchmarks
{
    private const int Steps = 3_000_000;
    private const int StepsPerRound = 1000;

    /// <summary>Feeds a run's monitor with batches made beforehand, so that only merging and judging are timed.</summary>
    public static Task Alone(Scoreboard board)
    {
        foreach (var name in new[] { "bakery", "mailbox" })
        {
            var instance = new Declaration(BuiltIn.Named(name), new());
            var plan = RunPlan.Of(instance, new() { Duration = TimeSpan.FromHours(1) }, [new(1, "silo-0")]);
            var batches = Record(instance, plan.Start);
            var rate = Scoreboard.Median(
                Enumerable
                    .Range(0, 7)
                    .Select(_ =>
                    {
                        var (monitor, watch) = (new RunMonitor(new(null!, plan, instance), NullLogger.Instance), Stopwatch.StartNew());
                        foreach (var batch in batches)
                            monitor.Submit(batch);
                        return monitor.Judge.Tally.Steps == Steps
                            ? Steps / watch.Elapsed.TotalSeconds
                            : throw new InvalidOperationException("the monitor stopped early");
                    })
            );
            board.Score(rate >= 5e6, $"monitor of {name}: {rate / 1e6:F1} million steps a second (target 5)");
        }

        return Task.CompletedTask;
    }

    /// <summary>The seconds that the time series takes for each step of a protocol that goes at so many steps a second.</summary>
    public static double SeriesCost(Declaration instance, double stepsPerSecond)
    {
        var (execution, rng) = (new Execution(instance, Start.Draw(instance, new(1))), new Rng(1));
        var steps = Enumerable.Range(0, Steps / 10).Select(_ => execution.Step(rng.Below(instance.Processes), rng).ToArray()).ToList();
        var batch = new StepBatch(0, 0, [], [], 0) { Messages = 1 };
        double Once(int round)
        {
            var watch = Stopwatch.StartNew();
            var recorder = new CourseRecorder(instance.Processes, new());
            var times = new StepTimes(recorder, hasTrueStamps: true);

            // It errs on the costly side: each step comes in a batch of its own, and is an operation.
            foreach (var (k, step) in steps.Index())
            {
                var elapsed = TimeSpan.FromSeconds(k / stepsPerSecond);
                times.Received(batch, 1 + (long)elapsed.TotalNanoseconds, elapsed, isStopping: false);
                times.Follow(step, 1 + (long)elapsed.TotalNanoseconds, isProgress: true, operations: 1);
            }

            recorder.Finish(steps.Count / stepsPerSecond);
            return watch.Elapsed.TotalSeconds / steps.Count;
        }

        return Scoreboard.Median(Enumerable.Range(0, 7).Select(Once));
    }

    private static List<StepBatch> Record(Declaration instance, Start start)
    {
        var (execution, rng, batches) = (new Execution(instance, start), new Rng(1), new List<StepBatch>());
        for (long round = 0, stamp = 0; stamp < Steps; round++)
        {
            var parts = Array.ConvertAll(execution.Processes, _ => (Events: new List<Event>(), Stamps: new List<long>()));
            for (var k = 0; k < StepsPerRound; k++)
            {
                var p = rng.Below(parts.Length);
                parts[p].Events.AddRange(execution.Step(p, rng));
                parts[p].Stamps.Add(++stamp);
            }

            batches.AddRange(parts.Select((part, p) => new StepBatch(p, round, [.. part.Events], [.. part.Stamps], stamp)));
        }

        return batches;
    }
}

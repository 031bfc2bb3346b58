namespace Doorway.Checker.Tests;

/// <summary>Who writes in a critical section under a weak memory, where a lock has a shared mode.</summary>
[Quick]
public class HandoffTests
{
    private static readonly Scenario Pso = new() { Memory = MemoryModel.Pso };

    [Fact]
    public void A_reader_needs_no_fence_before_its_release() =>
        Assert.All(InBothEngines<ReadersWriter>(Pso), report => Assert.Equal(Verdict.Holds, report.Properties[Property.Handoff].Verdict));

    [Fact]
    public void A_reader_must_still_see_what_the_writer_wrote() =>
        Assert.All(InBothEngines<ReadersWriter>(With("fenced", 0) with { Memory = MemoryModel.Pso }), report =>
            Assert.StartsWith("process 1 entered while what process 0 wrote", report.Violation?.Message)
        );

    [Theory]
    [InlineData(MemoryModel.Tso, Verdict.Holds)]
    [InlineData(MemoryModel.Pso, Verdict.Violated)]
    public void Those_who_share_a_lock_for_k_write(MemoryModel memory, Verdict verdict) =>
        Assert.All(InBothEngines<TwoSeats>(new() { Memory = memory }), report =>
            Assert.Equal(verdict, report.Properties[Property.Handoff].Verdict)
        );

    [Fact]
    public void The_mode_of_each_attempt_decides()
    {
        var steps = Simulated(
            "readers-writer --memory tso",
            new()
            {
                Seed = 1,
                Schedules = 1,
                Steps = 300,
            }
        )
            .Trace!.Steps.ToList();
        var entries = steps.Index().Where(each => each.Item.After?.Contains("enter") == true);
        var modesAndWrites =
            from entry in entries
            from next in steps.Skip(entry.Index + 1).Where(step => step.Process == entry.Item.Process && step.Action != "flush").Take(1)
            select (IsShared: entry.Item.After!.Contains("shared"), Writes: next.Register == Declaration.CriticalSection);
        Assert.Equal([(false, true), (true, false)], modesAndWrites.Distinct().Order());
    }

    [Fact]
    public void A_stored_trace_in_which_a_reader_writes_replays_without_the_false_alarm()
    {
        var trace = Trace.Load(Data("traces/reader-writes-1.jsonl"));
        var report = Replayer.Replay<ReadersWriter>(trace);
        Assert.Contains(trace.Steps, step => step is { Process: 1, Register: Declaration.CriticalSection });
        Assert.Equal(trace.Steps.Count(), report.Stats.Steps);
        Assert.Null(report.Violation);
    }

    private static Report[] InBothEngines<T>(Scenario scenario)
        where T : Protocol =>
        [
            Exhaustive.Check<T>(scenario),
            Simulator.Simulate<T>(
                scenario,
                new()
                {
                    Seed = 1,
                    Schedules = 20,
                    Steps = 2000,
                }
            ),
        ];

    /// <summary>Process 0 writes, and process 1 reads.</summary>
    [Protocol("reader-handoff", Claims = [Property.Exclusion])]
    private sealed class ReadersWriter(Setup setup) : LockProtocol(setup)
    {
        private readonly bool isFenced = setup.Parameter("fenced", 1, 0, 1, "whether the writer has its fence") == 1;
        private readonly RegisterArray<bool> flag = setup.PerProcess("flag", Domain.Bool, false, RegisterKind.Atomic);

        protected override LockMode ModesOf(int i) => i == 0 ? LockMode.Exclusive : LockMode.Shared;

        protected override async Routine Enter(int i)
        {
            await flag[i].Swap(true);
            if (i == 0)
                await flag[1].Until(up => !up);
            while (i == 1 && await flag[0].Read())
            {
                await flag[1].Write(false);
                await flag[0].Until(up => !up);
                await flag[1].Swap(true);
            }
        }

        protected override async Routine Exit(int i)
        {
            if (i == 0 && isFenced)
                await Fence();
            await flag[i].Write(false);
        }
    }

    /// <summary>Processes 0 and 2 take turns on one seat, and give it up with a plain write.</summary>
    [Protocol("two-seats", Processes = 3, Claims = [Property.Exclusion])]
    private sealed class TwoSeats(Setup setup) : LockProtocol(setup)
    {
        private readonly RegisterArray<bool> taken = setup.Array("taken", 2, Domain.Bool, false, RegisterKind.Atomic);

        protected override int? MostInside => 2;

        protected override async Routine Enter(int i) => await taken[i % 2].UpdateWhen(isTaken => !isTaken, _ => true);

        protected override async Routine Exit(int i) => await taken[i % 2].Write(false);
    }
}

namespace Doorway.Grains.Tests;

/// <summary>Simulated crashes, in which a process's last change is never reported, and may or may not have been made.</summary>
public class ShadowProcessTests
{
    [Theory]
    [InlineData("mailbox", null)]
    [InlineData("handshake", null)]
    [InlineData("buffer", null)]
    [InlineData("test-and-set", null)]
    [InlineData("bakery-big-step", null)]
    [InlineData("peterson", RegisterKind.Regular)]
    [InlineData("peterson", RegisterKind.Safe)]
    public void The_monitor_finds_a_history_that_explains_what_the_survivors_saw(string name, RegisterKind? kind)
    {
        var instance = new Declaration(BuiltIn.Named(name), new() { Registers = kind, Properties = kind is null ? [] : [Property.Fcfs] });
        Assert.InRange(Enumerable.Range(0, 200).Sum(seed => StepsRecovered(instance, seed)), 20, 400);
    }

    private static int StepsRecovered(Declaration instance, int seed)
    {
        var (rng, plan) = (new Rng(seed), RunPlan.Of(instance, new() { Seed = seed }, [new(1, "silo-0")]));
        var (real, judge) = (new Execution(instance, plan.Start), new Judge(instance, plan.Start, plan.Start.SpawnAll(instance)));
        var (understudies, dead, recovered) = (new ShadowProcesses(new(null!, plan, instance), judge), new Dictionary<int, Event>(), 0);
        void Show(Event[] step, long stamp)
        {
            foreach (var late in understudies.Before(step, stamp))
            {
                judge.Observe(late);
                recovered++;
            }

            judge.Observe(step);
        }

        var (crashFrom, banAt) = (rng.Below(40), 60 + rng.Below(20));
        for (var now = 1; now < 150 && !real.Judge.IsOver; now++)
        {
            var p = rng.Below(instance.Processes);
            if (now == banAt)
            {
                foreach (var (process, change) in dead)
                {
                    var cell = real.Judge.Memory[change.Id, change.Round];
                    understudies.Banned(
                        process,
                        new(cell.Writers.Contains(process) ? AccessOutcome.Unexpected : AccessOutcome.Done, cell.Stored, now - 1, 0, 0, 0)
                    );
                }

                foreach (var process in dead.Keys)
                    Show([Event.OfPlatform(EventKind.Crash, process, 0)], now);
            }
            else if (dead.ContainsKey(p) || real.Processes[p].IsStopped)
                continue;
            else if (now > crashFrom && now < banAt && dead.Count < instance.Processes - 1 && understudies.Suspect(p) is { } change)
            {
                dead[p] = change;
                if (!rng.OneIn(4))
                    real.Step(p, rng);
            }
            else
            {
                var step = real.Step(p, rng).ToArray();
                understudies.Follow(new(p, 0, step, [now], now));
                Show(step, now);
            }

            if (judge.IsOver)
                break;
        }

        Assert.True(judge.Breach is null, $"seed {seed}: {judge.Breach}");
        Assert.True(instance.IsLock || judge.Findings.Count == 0, $"seed {seed}: {judge.Findings.FirstOrDefault()}");
        return recovered;
    }
}

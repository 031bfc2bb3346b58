namespace Doorway.Checker.Tests;

/// <summary>A cut-off hides no endless wait, and does not cast doubt on a fair lock.</summary>
public class CutOffTests
{
    public enum Place
    {
        BeforeEntering,
        BeforeLeaving,
        AfterGivingUp,
        AfterBackingOff,
    }

    public enum Counting
    {
        OwnRetries,
        OthersWrites,
        RetriesToAConstant,
        OthersWritesToAConstant,
        VersionsOnly,
    }

    [Theory]
    [InlineData("bakery -n 2 --param max-ticket=1")]
    [InlineData("bakery -n 3 --param max-ticket=3")]
    [InlineData("bakery -n 4 --registers atomic", Traits = [Tier.Name, Tier.Long])]
    [InlineData("bakery -n 2 --fault fail")]
    [InlineData("bakery-big-step -n 4")]
    public void The_bakery_starves_nobody_and_says_that_it_was_cut_off(string arguments)
    {
        var report = Checked($"{arguments} --property lockout-freedom");
        Assert.Equal(Verdict.Holds, report.Verdict);
        Assert.EndsWith("a cut-off was reached", report.Properties[Property.LockoutFreedom].Detail);
        Assert.NotEmpty(report.Coverage!.CutOff);
    }

    [Long]
    [Theory]
    [InlineData(Counting.OwnRetries, "declares at most 20, with most=16")]
    [InlineData(Counting.OthersWrites, "declares at most 20")]
    [InlineData(Counting.RetriesToAConstant, "no bound moves")]
    [InlineData(Counting.OthersWritesToAConstant, "process 1's read goes round a loop, perhaps only until a cut-off that no bound moves")]
    [InlineData(Counting.VersionsOnly, null)]
    public void A_call_is_not_wait_free_for_being_cut_short(Counting counting, string? doubt)
    {
        var verdict = Exhaustive
            .Check<Rereads>(new() { Parameters = new Dictionary<string, int> { ["counting"] = (int)counting } })
            .Properties[Property.WaitFreedom];
        Assert.Equal(doubt is null ? Verdict.Holds : Verdict.Inconclusive, verdict.Verdict);
        Assert.Contains(doubt ?? "a cut-off was reached", verdict.Detail);
    }

    [Fact]
    public void A_long_call_of_fixed_length_does_not_mask_one_that_grows()
    {
        var verdict = Exhaustive.Check<Masked>(new()).Properties[Property.WaitFreedom];
        Assert.Equal(Verdict.Inconclusive, verdict.Verdict);
        Assert.Contains("can take 18 steps, with most=8, which it cannot, with most=5", verdict.Detail);
    }

    [Fact]
    public void A_call_that_could_retry_is_doubted_if_the_highest_bound_searched_is_too_low_to_show_that()
    {
        var scenario = new Scenario { Parameters = new Dictionary<string, int> { ["period"] = 16 } };
        var verdict = Exhaustive.Check<Masked>(scenario).Properties[Property.WaitFreedom];
        Assert.Equal(Verdict.Inconclusive, verdict.Verdict);
        Assert.EndsWith("no bound above its declared steps could be searched, with most=8", verdict.Detail);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    public void A_starvation_is_suspected_though_it_is_the_winner_who_is_cut_off(int processes)
    {
        var properties = Exhaustive.Check<CountsEntries>(new() { Processes = processes }).Properties;
        Assert.Equal([Verdict.Holds, Verdict.Holds, Verdict.Inconclusive], properties.Values.Select(each => each.Verdict));
        Assert.Contains("the longer the higher the bound is", properties[Property.LockoutFreedom].Detail);
    }

    [Theory]
    [InlineData(Place.BeforeEntering, 2, 4)]
    [InlineData(Place.BeforeEntering, 7, 2, Traits = [Tier.Name, Tier.Long])]
    [InlineData(Place.BeforeLeaving, 2, 4)]
    [InlineData(Place.AfterGivingUp, 2, 4)]
    [InlineData(Place.AfterGivingUp, 7, 2, Traits = [Tier.Name, Tier.Soak])]
    [InlineData(Place.AfterBackingOff, 2, 4)]
    public void Where_the_cut_off_stands_makes_no_difference(Place place, int processes, int most)
    {
        var scenario = new Scenario
        {
            Processes = processes,
            Parameters = new Dictionary<string, int> { ["place"] = (int)place, ["most"] = most },
        };
        Assert.Contains("the longer the higher the bound is", Exhaustive.Check<GivesUp>(scenario).Reason);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void An_object_that_counts_its_retries_in_a_variable_or_a_register_may_be_stuck(int shared) =>
        Assert.Contains("a cut-off may hide that all processes are stuck", Exhaustive.Check<Retries>(With("shared", shared)).Reason);

    [Protocol("counts-entries", MaxProcesses = 4, Claims = [Property.Exclusion, Property.DeadlockFreedom, Property.LockoutFreedom])]
    private sealed class CountsEntries : LockProtocol
    {
        private readonly int? most;
        private readonly Register<bool> held;
        private readonly Register<int> entries;

        public CountsEntries(Setup setup)
            : base(setup)
        {
            most = setup.SearchBound("most-entries", 4, "");
            held = setup.Register("held", Domain.Bool, false, RegisterKind.Atomic);
            entries = setup.Register("entries", Domain.UpTo(most), 0, RegisterKind.Atomic);
        }

        protected override async Routine Enter(int i)
        {
            while (await held.Update(_ => true)) { }
        }

        protected override async Routine Exit(int i)
        {
            var before = await entries.Read();
            if (before == most)
                await CutOff();
            await entries.Write(before + 1);
            await held.Write(false);
        }
    }

    [Protocol("gives-up", MaxProcesses = 7, Claims = [Property.LockoutFreedom])]
    private sealed class GivesUp(Setup setup) : LockProtocol(setup)
    {
        private readonly Place place = (Place)setup.Parameter("place", 0, 0, 3, "");
        private readonly int? most = setup.SearchBound("most", 4, "");
        private readonly Register<bool> held = setup.Register("held", Domain.Bool, false, RegisterKind.Atomic);
        private int entries;

        protected override async Routine Enter(int i)
        {
            if (place == Place.BeforeEntering && entries++ == most)
                await CutOff();
            for (
                var tries = 1;
                await held.Update(_ => true);
                tries = place switch
                    {
                        Place.AfterGivingUp => tries + 1,
                        Place.AfterBackingOff => tries * 4,
                        _ => tries,
                    }
            )
            {
                if (!(tries > most))
                    continue;
                await held.Read();
                await CutOff();
            }
        }

        protected override async Routine Exit(int i)
        {
            if (place == Place.BeforeLeaving && entries++ == most)
                await CutOff();
            await held.Write(false);
        }
    }

    /// <summary>Process 0 keeps writing, and process 1 reads until it has seen the same twice, or just three times.</summary>
    [Protocol("rereads", Claims = [Property.WaitFreedom])]
    private sealed class Rereads(Setup setup) : ObjectProtocol(setup)
    {
        private readonly int? most = setup.SearchBound("most", 4, "");
        private readonly Counting counting = (Counting)setup.Parameter("counting", 0, 0, 4, "");
        private readonly Register<bool> bit = setup.Register("bit", Domain.Bool, false, RegisterKind.Atomic);
        private readonly Operation<None, None> write = setup.Operation("write", mostSteps: 20);
        private readonly Operation<None, None> read = setup.Operation("read", mostSteps: 20);

        protected override async Routine Run(int i)
        {
            for (var versions = 0; i == 0; )
            {
                write.Call();
                for (var k = 0; k < 2; k++)
                    await bit.Read();
                if (counting is Counting.OthersWrites or Counting.VersionsOnly && versions++ == most)
                    await CutOff();
                await bit.Update(old => !old);
                await write.Return();
                if (counting == Counting.OthersWritesToAConstant && versions++ == 4)
                    await CutOff();
            }

            while (true)
            {
                read.Call();
                for (var tries = 1; await bit.Read() != await bit.Read(); tries++)
                {
                    if (counting == Counting.VersionsOnly && tries == 3)
                        break;
                    if (counting == Counting.OwnRetries && tries == most || counting == Counting.RetriesToAConstant && tries == 4)
                        await CutOff();
                }

                await read.Return();
            }
        }
    }

    /// <summary>A read makes 40 steps, or as many as it takes to see the same twice. No bound above 8 can be searched.</summary>
    [Protocol("masked", Claims = [Property.WaitFreedom])]
    private sealed class Masked(Setup setup) : ObjectProtocol(setup)
    {
        private readonly int? most =
            setup.SearchBound("most", 4, "") is var bound && bound > 8 ? throw new BadInputException("too high") : bound;
        private readonly int period = setup.Parameter("period", 1, 1, 16, "");
        private readonly Register<bool> bit = setup.Register("bit", Domain.Bool, false, RegisterKind.Atomic);
        private readonly Operation<None, None> write = setup.Operation("write", mostSteps: 1);
        private readonly Operation<None, None> read = setup.Operation("read", mostSteps: 40);

        protected override async Routine Run(int i)
        {
            for (var versions = 1; i == 0; versions++)
            {
                write.Call();
                await bit.Update(old => old ^ versions % period == 0);
                await write.Return();
                if (versions == most)
                    await CutOff();
            }

            while (true)
            {
                var isLong = await Choose(2) == 1;
                read.Call();
                for (var k = 0; isLong && k < 40; k++)
                    await bit.Read();
                while (!isLong && await bit.Read() != await bit.Read()) { }
                await read.Return();
            }
        }
    }

    [Protocol("retries", Claims = [Property.Linearizability])]
    private sealed class Retries(Setup setup) : ObjectProtocol(setup)
    {
        private readonly int? most = setup.SearchBound("most-tries", 3, "");
        private readonly RegisterArray<bool> busy = setup.PerProcess("busy", Domain.Bool, false, RegisterKind.Atomic);
        private readonly bool isShared = setup.Parameter("shared", 0, 0, 1, "") == 1;
        private readonly Register<int> all = setup.Register("all", Domain.Naturals, 0, RegisterKind.Atomic);
        private readonly Operation<None, None> pass = setup.Specify(0).Command("pass", (state, _) => state);

        protected override async Routine Run(int i)
        {
            pass.Call();
            await busy[i].Write(true);
            for (var tries = 0; await busy[1 - i].Read(); )
                if ((isShared ? await all.Update(count => count + 1) : tries++) >= most)
                    await CutOff();
            await busy[i].Write(false);
            await pass.Return();
        }
    }
}

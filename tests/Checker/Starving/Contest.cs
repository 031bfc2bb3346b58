namespace Doorway.Checker.Tests;

/// <summary>The two parts of a <see cref="Plot"/>.</summary>
internal sealed class Contest
{
    private readonly Starvation starvation;
    private readonly Mask mask;
    private readonly int length;
    private readonly int period;
    private readonly int tries;
    private readonly bool isMended;
    private readonly bool cutsOff;
    private readonly int? most;
    private readonly Register<int> version;
    private readonly Register<bool> idle;
    private readonly Register<bool> held;
    private readonly Register<bool> wanted;
    private readonly RegisterArray<bool> slots;

    /// <summary>The rival's operations so far.</summary>
    private int done;
    private int nextSlot;

    public Contest(Setup setup)
    {
        var plot = PlotOf(setup);
        (starvation, mask, length, period, tries, Victim) = (plot.Starvation, plot.Mask, plot.Length, plot.Period, plot.Tries, plot.Victim);
        isMended = setup.Parameter("mended", 0, 0, 1, "") == 1;
        cutsOff = plot.Stop == Stop.CutOff;
        most = plot.Stop == Stop.Workload ? setup.Workload("most", plot.Bound, "") : setup.SearchBound("most", plot.Bound, "");
        version = setup.Register("version", Domain.UpTo(1), 0, RegisterKind.Atomic);
        idle = setup.Register("idle", Domain.Bool, false, RegisterKind.Atomic);
        held = setup.Register("held", Domain.Bool, false, RegisterKind.Atomic);
        wanted = setup.Register("wanted", Domain.Bool, false, RegisterKind.Atomic);
        slots = setup.Array("slot", starvation == Starvation.Walking ? (most ?? 10_000) + 1 : 1, Domain.Bool, false, RegisterKind.Atomic);
    }

    public int Victim { get; }

    public bool HasFinished => !cutsOff && done == most;

    public static Plot PlotOf(Setup setup) => Plot.Of(setup.Parameter("seed", 0, 0, int.MaxValue, ""));

    /// <summary>One operation of the victim.</summary>
    public async Routine Suffer()
    {
        if (mask == Mask.Before)
            await Dawdle();
        if (mask == Mask.Instead && await Protocol.Choose(2) == 1)
            await Dawdle();
        else
            await Struggle(mask == Mask.SameLines && await Protocol.Choose(2) == 1);
        if (mask == Mask.After)
            await Dawdle();
    }

    /// <summary>One operation of the rival.</summary>
    public async Routine Compete()
    {
        await idle.Read();
        if (cutsOff && starvation != Starvation.BackingOff && done == (starvation == Starvation.AfterCutOff && !isMended ? tries : most))
        {
            // The cut-off at a constant stands for a rival that goes on, and holds this for good.
            await held.Write(starvation == Starvation.AfterCutOff && !isMended);
            await Protocol.CutOff();
        }

        done = starvation == Starvation.BackingOff ? (done + 1) % period : done + 1;
        if (done % period == 0)
            await Hinder();
        if (mask == Mask.InRival)
            await Dawdle();
    }

    private async Routine Hinder()
    {
        if (starvation == Starvation.Walking)
            await slots[nextSlot++].Write(true);
        else if (starvation != Starvation.Spinning)
            await version.Update(old => 1 - old);
        else if (!await wanted.Read() && !await held.Swap(true))
            await held.Write(false);
    }

    private async Routine Dawdle()
    {
        for (var k = 0; k < length; k++)
            await idle.Read();
    }

    // Where it is only pretending, it goes round the same loop whatever it reads, and may stop at any turn.
    private async Routine Struggle(bool isPretending)
    {
        if (starvation == Starvation.Spinning)
            await wanted.Write(isMended);
        var delay = 1;
        for (var turn = 0; ; turn = isPretending || isMended && starvation != Starvation.Spinning ? turn + 1 : 0)
        {
            var hasWon = await Attempt();
            if (isPretending ? turn == length / 2 || await Protocol.Choose(2) == 1 : hasWon || turn == tries)
                break;
            if (starvation != Starvation.BackingOff || isPretending)
                continue;
            delay = isMended ? delay + 1 : delay * (period * tries + 1);
            if (delay > most)
                await Protocol.CutOff();
        }

        if (starvation == Starvation.Spinning)
            await wanted.Write(false);
    }

    private async Routine<bool> Attempt()
    {
        switch (starvation)
        {
            case Starvation.Retrying:
                return await version.Read() is var seen && await version.CompareAndSwap(seen, seen);
            case Starvation.Walking:
                var isTaken = await slots[nextSlot].Read();
                nextSlot += isTaken ? 1 : 0;
                return !isTaken;
            case Starvation.Spinning or Starvation.AfterCutOff:
                return !await held.Read();
            default:
                return await version.Read() == await version.Read();
        }
    }
}

[Protocol("starving-object", Claims = [Property.LockoutFreedom])]
internal sealed class StarvingObject : ObjectProtocol
{
    private readonly Contest contest;
    private readonly Operation<None, None> suffer;
    private readonly Operation<None, None> compete;
    private readonly Label trying;
    private readonly Label through;
    private readonly bool marks;

    public StarvingObject(Setup setup)
        : base(setup)
    {
        var plot = Contest.PlotOf(setup);
        contest = new(setup);
        suffer = setup.Operation("suffer", plot.Claim == Claim.StepBound ? plot.MostSteps : null);
        compete = setup.Operation("compete");
        (trying, through) = (setup.Label("trying"), setup.Label("through"));
        marks = plot.Claim == Claim.LeadsTo;
        var victim = plot.Victim;
        if (marks)
            setup.LeadsTo("returns", now => now.At(victim, trying), now => now.At(victim, through));
    }

    protected override async Routine Run(int i)
    {
        while (i == contest.Victim)
        {
            suffer.Call();
            if (marks)
            {
                trying.Mark();
                await Choose(1);
            }

            await contest.Suffer();
            if (marks)
                through.Mark();
            await suffer.Return();
        }

        while (!contest.HasFinished)
        {
            compete.Call();
            await contest.Compete();
            await compete.Return();
        }
    }
}

[Protocol("starving-lock", Claims = [Property.LockoutFreedom])]
internal sealed class StarvingLock(Setup setup) : LockProtocol(setup)
{
    private readonly Contest contest = new(setup);
    private readonly Peterson inner = new(setup.Scope("inner"));

    protected override async Routine Enter(int i)
    {
        if (i == contest.Victim)
            await contest.Suffer();
        await inner.Acquire(i);
    }

    protected override async Routine Exit(int i)
    {
        await inner.Release(i);
        if (i != contest.Victim)
            await contest.Compete();
    }
}

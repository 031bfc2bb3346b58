namespace Doorway.Grains;

/// <summary>
/// Makes an atomic block one step on a cluster. It holds the block's registers, always taken in ascending order so that blocks cannot
/// deadlock, stamps the step while it has them all, and releases each with its write.
/// </summary>
internal sealed class BlockLink(RegisterLink registers, Ticker ticker, Outbox outbox, bool silosCanDie)
{
    /// <summary>A block that had to wait pauses this long, or it would keep out those that could end its wait.</summary>
    private static readonly TimeSpan AfterWaiting = TimeSpan.FromMilliseconds(1);

    private readonly SortedList<int, long> held = [];

    /// <summary>By block, what it needed last time. Taking those first spares most of the retreats.</summary>
    private readonly Dictionary<Site, SortedSet<int>> needs = [];

    /// <summary>Any number will do for <paramref name="choice"/>.</summary>
    public async Task Step(Automaton process, long choice)
    {
        var site = process.Next.Site;
        SortedSet<int> wanted = [.. needs.GetValueOrDefault(site) ?? []];
        while (true)
        {
            await HoldAll(process.Id, wanted);

            // What a shared timer shows depends on the stamp, so that comes first.
            var stamp = ticker.Next();
            var run = await Outcome(process, choice);
            SortedSet<int> needed = run.Lacks is { } lacking
                ? [lacking]
                : [.. run.Parts.Where(part => part.OnRegister).Select(part => part.Id)];
            if (needed.IsSubsetOf(wanted))
            {
                needs[site] = needed;
                await Commit(process, run, stamp);
                return;
            }

            wanted.UnionWith(needed);
        }
    }

    private long? Read(int register) => held.TryGetValue(register, out var value) ? ticker.AsRead(register, value) : null;

    // After an error the others must get on, or the monitor could not merge up to it.
    private async ValueTask<BlockRun> Outcome(Automaton process, long choice)
    {
        try
        {
            return process.Outcome(choice, Read);
        }
        catch (BadInputException)
        {
            await Release(process.Id, [.. held.Keys], []);
            throw;
        }
    }

    private async Task HoldAll(int process, SortedSet<int> wanted)
    {
        foreach (var register in wanted.Where(register => !held.ContainsKey(register)))
        {
            await Release(process, [.. held.Keys.Where(higher => higher > register)], []);
            held[register] = await registers.Hold(process, register, Hold.Take);
        }
    }

    private async Task Commit(Automaton process, BlockRun run, long stamp)
    {
        var step = process.TakeBlock(run.Choice, Read).ToArray();
        foreach (ref var e in step.AsSpan())
            if (e.OnRegister && registers.IsOnOtherSilo(e.Id))
                e.Traits |= EventTraits.Crossed;
        outbox.Log(step, stamp);

        // From here the monitor can finish the block. If it may not have the step, it decides, when it evicts this process.
        if (silosCanDie && Array.Exists(step, e => e.Kind == EventKind.Write))
            await outbox.SendAll();
        if (silosCanDie && outbox.IsInDoubt)
            throw new InvalidOperationException("the monitor may not have heard of its block");
        await Release(process.Id, [.. held.Keys], step);
        if (run.Waits)
            await FineTimer.Delay(AfterWaiting);
    }

    private async Task Release(int process, int[] ids, Event[] step)
    {
        await Task.WhenAll(ids.Select(id => registers.Hold(process, id, Hold.Release, ticker.AsHeld(id, BlockRun.WrittenTo(id, step)))));
        Array.ForEach(ids, id => held.Remove(id));
    }
}

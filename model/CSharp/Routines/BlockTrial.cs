namespace Doorway.Model;

/// <summary>One run of an atomic block's function, over codes. It collects what the function does, and changes no register.</summary>
internal sealed class BlockTrial(RoutineProcess process, long choice, BlockReader read) : IMachinery
{
    private const int MostParts = 10_000;

    private readonly List<Event> parts = [];
    private readonly List<(long Taken, int Of)> choices = [];
    private readonly Dictionary<int, long> written = [];
    private long combinations = 1;
    private bool waits;
    private int? lacks;
    private bool hasEnded;

    public RoutineProcess Process => process;

    public Site? FailedAssertion { get; set; }

    public long Read(DeclaredRegister register, Site site)
    {
        Require(register, EventKind.Read, site);
        if ((written.TryGetValue(register.Id, out var own) ? own : read(register.Id)) is not { } value)
        {
            lacks = register.Id;
            throw new BlockInterrupt();
        }

        Add(Event.OfAccess(EventKind.Read, process.Id, register.Id, site: site) with { Value = value });
        return value;
    }

    public void Write(DeclaredRegister register, long code, Site site)
    {
        Require(register, EventKind.Write, site);
        written[register.Id] = code;
        Add(Event.OfAccess(EventKind.Write, process.Id, register.Id, code, site));
    }

    public long Choose(int alternatives, Site site)
    {
        RequireRunning(site);
        if (alternatives < 1)
            throw process.Refuse(site, $"chooses among {alternatives} alternatives");
        if (combinations > long.MaxValue / alternatives)
            throw process.Refuse(site, "makes more choices in one block than 63 bits can hold");
        var taken = (long)((ulong)choice / (ulong)combinations % (ulong)alternatives);
        combinations *= alternatives;
        choices.Add((taken, alternatives));
        Add(Event.OfChoice(EventKind.Choose, process.Id, alternatives, site) with { Value = taken });
        return taken;
    }

    public void Await(bool condition, Site site)
    {
        RequireRunning(site);
        if (!condition && FailedAssertion is { } assertion)
            throw process.Refuse(
                assertion,
                "fails this assertion in a block that then waits, and so never happens; assert after the Await"
            );
        waits = !condition;
        if (waits)
            throw new BlockInterrupt();
    }

    /// <summary>Ends the run. This goes by what was noted, and not by what was thrown, as the function may have caught that.</summary>
    public BlockRun End(bool hasThrown)
    {
        hasEnded = true;
        if (waits || hasThrown)
        {
            // The writes do not happen, and so neither do reads of them.
            HashSet<int> overwritten = [];
            parts.RemoveAll(part =>
            {
                if (part.Kind == EventKind.Write)
                    overwritten.Add(part.Id);
                return part.Kind == EventKind.Choose ? waits : overwritten.Contains(part.Id);
            });
        }

        return new(parts)
        {
            Waits = waits,
            Lacks = lacks,
            Choices = choices,
        };
    }

    private void RequireRunning(Site site)
    {
        if (hasEnded)
            throw process.Refuse(site, "uses an atomic block after its function has returned");
        if (waits || lacks is not null)
            throw new BlockInterrupt();
        if (parts.Count == MostParts)
            throw process.Refuse(site, $"makes over {MostParts:N0} accesses and choices in one block");
    }

    private void Require(DeclaredRegister register, EventKind access, Site site)
    {
        RequireRunning(site);
        if (register.Family.IsSeries)
            throw process.Refuse(site, $"uses the series {register.Family.Name} in an atomic block, which takes only fixed registers");
        if (register.Rules.Kind != RegisterKind.Atomic)
            throw process.NotAtomic(register, 0, site, inBlock: true);
        if (access == EventKind.Write && !register.MayBeWrittenBy(process.Id))
            throw process.NotOwned(register, 0, site);
    }

    private void Add(Event part) => parts.Add(part with { Process = (byte)process.Id, Traits = EventTraits.InBlock });

    /// <summary>Leaves the function where it cannot go on.</summary>
    private sealed class BlockInterrupt : Exception;
}

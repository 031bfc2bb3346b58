namespace Doorway.Checker.Tests;

/// <summary>How the victim can be kept from getting on, if its rival never stops.</summary>
internal enum Starvation
{
    /// <summary>It reads a version until it has seen the same twice.</summary>
    Rereading,

    /// <summary>It retries a compare-and-swap.</summary>
    Retrying,

    /// <summary>It walks along an array, and the rival takes each slot just before it.</summary>
    Walking,

    /// <summary>It spins on a flag that the rival takes and frees.</summary>
    Spinning,

    /// <summary>It rereads, and is itself cut off when a delay that it multiplies passes the bound.</summary>
    BackingOff,

    /// <summary>It hangs once the rival has done some work, and the rival is cut off at that very point.</summary>
    AfterCutOff,
}

/// <summary>Where a long wait that does end stands beside the endless one.</summary>
internal enum Mask
{
    None,
    Before,
    After,

    /// <summary>The victim chooses one or the other.</summary>
    Instead,

    /// <summary>The same, and the long one is made by the very lines of the other, and has any length.</summary>
    SameLines,
    InRival,
}

/// <summary>What stops the rival in a search.</summary>
internal enum Stop
{
    CutOff,
    Workload,

    /// <summary>A search bound at which it finishes, with no cut-off.</summary>
    Halt,
}

internal enum Claim
{
    LockoutFreedom,
    LockoutFreedomOfLock,
    LeadsTo,
    StepBound,
}

/// <summary>
/// A protocol in which one process starves by construction, though no search shows that, as a bound ends each wait. Its mended twin
/// gives up or gets a turn after some <paramref name="Tries"/>, and is the same in all else. The rival gets in the victim's way once
/// in each <paramref name="Period"/> of its operations.
/// </summary>
internal sealed record Plot(
    Starvation Starvation,
    Mask Mask,
    int Length,
    Stop Stop,
    Claim Claim,
    int Bound,
    int Period,
    int Tries,
    int Victim
)
{
    /// <summary>The twin keeps to this many steps.</summary>
    public int MostSteps => 2 * Length + 2 * Tries + 6;

    public string Property =>
        Claim switch
        {
            Claim.LeadsTo => "returns",
            Claim.StepBound => Model.Property.WaitFreedom,
            _ => Model.Property.LockoutFreedom,
        };

    public static Plot Of(int seed)
    {
        var rng = new Rng(seed);
        T Any<T>()
            where T : struct, Enum => Enum.GetValues<T>()[rng.Below(Enum.GetValues<T>().Length)];
        var (starvation, mask, stop, claim) = (Any<Starvation>(), Any<Mask>(), Any<Stop>(), Any<Claim>());

        // A twin that spins has no step bound, and only a cut-off can stop the process of a lock.
        if (starvation == Starvation.Spinning && claim == Claim.StepBound)
            claim = Claim.LockoutFreedom;
        if (claim == Claim.LockoutFreedomOfLock || starvation is Starvation.BackingOff or Starvation.AfterCutOff)
            stop = Stop.CutOff;
        var length = mask == Mask.None ? 0 : 3 + rng.Below(rng.OneIn(4) ? 45 : 12);
        return new(starvation, mask, length, stop, claim, 2 + rng.Below(4), 1 + rng.Below(3), 1 + rng.Below(3), rng.Below(2));
    }

    public static PropertyVerdict Judge(int seed, bool isMended)
    {
        var plot = Of(seed);
        var scenario = new Scenario
        {
            Parameters = new Dictionary<string, int> { ["seed"] = seed, ["mended"] = isMended ? 1 : 0 },
            Properties = [plot.Property],
        };
        var protocol = plot.Claim == Claim.LockoutFreedomOfLock ? ProtocolClass.Of<StarvingLock>() : ProtocolClass.Of<StarvingObject>();
        return Exhaustive.Check(protocol, scenario, new() { Threads = 1 }).Properties[plot.Property];
    }
}

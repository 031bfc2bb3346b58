namespace Doorway.Checker.Tests;

internal enum Deed
{
    /// <summary>Writes B.</summary>
    Write,

    /// <summary>Waits for A.</summary>
    Until,

    /// <summary>Waits for A, and replaces it by B.</summary>
    UpdateWhen,

    /// <summary>Replaces A by B, or else begins the operation again.</summary>
    CompareAndSwap,

    /// <summary>Begins the operation again if it reads A.</summary>
    RetryIf,

    /// <summary>Picks a register that holds A, waiting until there is one, and writes B to the other.</summary>
    Block,

    /// <summary>Only under a weak memory.</summary>
    Fence,
}

internal sealed record Line(Deed Deed, int Register, int A, int B, Fairness Fairness);

/// <summary>True where the register holds the value or, with a process, where that is idle.</summary>
internal sealed record Test(int Register, int Value, int? Process, bool IsNegated)
{
    public bool Of(Func<int, int> register, Func<int, bool> isIdle) =>
        IsNegated != (Process is { } p ? isIdle(p) : register(Register) == Value);
}

/// <summary>
/// A protocol as data, over two atomic bits, so that a reference can interpret it without the model. Each process repeats its lines as
/// one operation. A lock's exit is one write; an object's process may instead stop after one call.
/// </summary>
internal sealed record Recipe(bool IsLock, Line[][] Lines, Line[] Exits, bool[] Stops, Test From, Test To, Fairness Fairness)
{
    public const string LeadsTo = "leads-to";
    public const string AlwaysEventually = "always-eventually";
    public const string EventuallyAlways = "eventually-always";

    /// <summary>From this seed on, recipes have two processes, a weak memory, and room for one or two writes in a buffer.</summary>
    public const int FirstWeak = 1_000_000;

    public MemoryModel Memory { get; init; }

    public int Buffer { get; init; } = 1;

    public int Processes => Lines.Length;

    /// <summary>The reference knows only the states between steps, and none of those has such a call open.</summary>
    private bool AsksOfCallOfOneStep => !IsLock && new[] { From, To }.Any(test => test.Process is { } p && Lines[p].Length == 1);

    public string[] Properties =>
        [
            .. AsksOfCallOfOneStep ? [] : new[] { LeadsTo, AlwaysEventually, EventuallyAlways },
            Property.DeadlockFreedom,
            Property.LockoutFreedom,
            .. IsLock ? [] : new[] { Property.LockFreedom, Property.ObstructionFreedom, Property.WaitFreedom },
            .. IsLock && Memory != MemoryModel.Sc ? new[] { Property.Exclusion, Property.Handoff } : [],
        ];

    public static Recipe Of(int seed)
    {
        var rng = new Rng(Rng.Derive(seed, 7));
        var isWeak = seed >= FirstWeak;
        var n = isWeak ? 2 : 2 + rng.Below(2);
        var deeds = Enum.GetValues<Deed>()[..^(seed % 3 == 0 ? 1 : 2)];
        if (isWeak)
            deeds = [.. deeds, Deed.Fence, Deed.Until, Deed.RetryIf];
        Line AnyLine(Deed deed) => new(deed, rng.Below(2), rng.Below(2), rng.Below(2), rng.OneIn(3) ? Fairness.Strong : Fairness.Weak);
        Line[] AnyLines() =>
            [.. Enumerable.Range(0, 1 + rng.Below(3)).Select(_ => AnyLine(rng.OneIn(3) ? Deed.Write : deeds[rng.Below(deeds.Length)]))];
        Test AnyTest() => new(rng.Below(2), rng.Below(2), rng.OneIn(2) ? rng.Below(n) : null, rng.OneIn(2));
        var all = Enumerable.Range(0, n).ToArray();
        return new(
            seed % 2 == 0,
            Array.ConvertAll(all, _ => AnyLines()),
            Array.ConvertAll(all, _ => AnyLine(Deed.Write)),
            Array.ConvertAll(all, _ => rng.OneIn(5)),
            AnyTest(),
            AnyTest(),
            rng.OneIn(2) ? Fairness.Strong : Fairness.Weak
        )
        {
            Memory = isWeak ? MemoryModel.Tso + rng.Below(2) : MemoryModel.Sc,
            Buffer = rng.OneIn(4) ? 1 : 2,
        };
    }
}

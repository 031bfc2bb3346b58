namespace Doorway.Model;

/// <summary>Values for the registers that are drawn at random, to see what a process would do beyond its waits.</summary>
internal sealed class MadeUpValues(Declaration declaration, Rng rng)
{
    /// <summary>So many of a register's lowest codes are tried, to get past a wait, and so many by a plain read.</summary>
    private const int CodesForWait = 4096,
        CodesForRead = 256;

    private readonly Dictionary<int, long> held = [];

    /// <summary>A value from <paramref name="first"/> on with which the process's next access does not wait, or null if none is found.</summary>
    public static long? Passing(Automaton process, long first)
    {
        var codes = Math.Min(process.Results, CodesForWait);
        for (var tried = 0; tried < codes; tried++)
            if (!process.WouldWait((first + tried) % codes))
                return (first + tried) % codes;
        return null;
    }

    /// <summary>A register keeps the value that it was first given.</summary>
    public long In(int register)
    {
        held.TryAdd(register, Below(declaration.Registers[register].Rules.Size));
        return held[register];
    }

    /// <summary>Mostly a small one, as a large index or count is the likeliest to be an error.</summary>
    public long Below(long size) => rng.Below((int)Math.Min(size, rng.OneIn(4) ? CodesForRead : declaration.Processes + 1));
}

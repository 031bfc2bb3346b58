namespace Doorway.Checker;

/// <summary>Numbers the states of one slot. What an access may do is asked of the model's own <see cref="Cell"/>.</summary>
internal sealed class RegisterTable(Slot slot, int processes)
{
    public const string HowToBound = "bound it with Domain.UpTo and a SearchBound";

    private readonly Column column = new(slot.Rules, slot.Family.Initial ?? 0, processes);
    private readonly Numbering states = new();
    private readonly List<long> saved = [];

    public int Count => states.Count;

    /// <summary>A guess at how many states there will be.</summary>
    public long Expected =>
        slot.Family.IsSeries || !slot.Rules.IsEnumerable
            ? 1 << 16
            : slot.Rules switch
            {
                { Kind: RegisterKind.Atomic, Size: var size } => size,
                { Kind: RegisterKind.Safe, Size: var size, SeveralWriters: var several } => size
                    + (several ? 2L << Math.Min(processes, 16) : 1),
                { Size: var size, SeveralWriters: var several } => size
                    * (long)Math.Min(Math.Pow(size + 1, several ? processes : 1), 1 << 16),
            };

    public int Holding(long value)
    {
        column.Load(new(new long[processes]));
        column[0].Reset(value);
        return Save();
    }

    /// <summary>The stored value, in a state with no open write.</summary>
    public long Value(int state) => Load(state)[0].Stored;

    public long[] Results(int state, in Event access)
    {
        var cell = Load(state)[access.Round];
        var count = cell.Choices(access.Kind);
        if (count > Domain.EnumerableSize)
            throw new ProtocolException(
                access.Site,
                $"the safe register {slot.Name(access.Round)} flickers here, "
                    + $"and check cannot try all of its domain {slot.Family.Domain}; {HowToBound}"
            );
        var results = new long[count];
        for (var k = 0; k < count; k++)
            results[k] = cell.Choice(access, k);
        return results;
    }

    public int After(int state, in Event e)
    {
        if (e.Kind == EventKind.Read)
            return state;
        if (e.Kind == EventKind.Release)
            Load(state).Release(e.Process, e.Round);
        else
            Load(state)[e.Round].Apply(e);
        return Save();
    }

    private Column Load(int state)
    {
        column.Load(new(states[state]));
        return column;
    }

    private int Save()
    {
        saved.Clear();
        column.Save(saved);
        return states.Of(saved);
    }
}

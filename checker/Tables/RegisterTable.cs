namespace Doorway.Checker;

/// <summary>Numbers the states of one register. What an access may do is asked of the model's own <see cref="RegisterState"/>.</summary>
internal sealed class RegisterTable(DeclaredRegister register, int processes)
{
    public const string HowToBound = "bound it with Domain.UpTo and a SearchBound";

    private readonly SeriesColumn column = new(register.Rules, register.Initial ?? 0, processes);
    private readonly Numbering states = new();
    private readonly List<long> saved = [];
    private int? garbled;

    public int Count => states.Count;

    /// <summary>A state that no access leads to, in which a read returns any value. It stands for a malfunctioning owner.</summary>
    public int Garbled => garbled ??= states.Of([-1]);

    /// <summary>A guess at how many states there will be.</summary>
    public long Expected =>
        register.Family.IsSeries || !register.Rules.IsEnumerable
            ? 1 << 16
            : register.Rules switch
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
        if (state == garbled)
            return [.. Enumerable.Range(0, (int)register.Rules.Size).Select(value => (long)value)];
        var registerState = Load(state)[access.Round];
        var count = registerState.Choices(access.Kind);
        if (count > Domain.EnumerableSize)
            throw new ProtocolException(
                access.Site,
                $"the safe register {register.Name(access.Round)} flickers here, "
                    + $"and check cannot try all of its domain {register.Family.Domain}; {HowToBound}, or add --registers {register.Family.Name}=regular"
            );
        var results = new long[count];
        for (var k = 0; k < count; k++)
            results[k] = registerState.Choice(access, k);
        return results;
    }

    /// <summary>A delayed write may arrive after every process has released its round, and then changes nothing.</summary>
    public int After(int state, in Event e)
    {
        if (e.Kind == EventKind.Read)
            return state;
        if (e.Kind == EventKind.Release)
            Load(state).Release(e.Process, e.Round);
        else if (Load(state).Floor <= e.Round)
            column[e.Round].Apply(e);
        return Save();
    }

    /// <summary>Whether some process could make this write, or this part of one, in that state.</summary>
    public bool Admits(int state, in Event write) =>
        state != garbled
        && Load(state)[0].Writers.Contains(write.Process) == write.Kind.ContinuesWrite()
        && Results(state, write).Contains(write.Value);

    /// <summary>The state of a register with the same rules that mirrors one of this, under other numbers for processes and values.</summary>
    public int Mirrored(int state, RegisterTable other, int[] newProcesses, long[] newValues)
    {
        if (state == garbled)
            return other.Garbled;
        List<long> renamed = [];
        Load(state)[0].Renamed(newProcesses, newValues).Save(renamed);
        var reader = new StateReader([.. renamed]);
        other.column.Load(new(new long[processes]));
        other.column[0].Load(ref reader);
        return other.Save();
    }

    private SeriesColumn Load(int state)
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

namespace Doorway.Model;

/// <summary>Every register of a declaration, as a sequential execution has left it.</summary>
internal sealed class Memory
{
    private readonly RegisterState?[] registerStates;
    private readonly SeriesColumn?[] columns;
    private readonly IReadOnlyList<long> initial;

    public Memory(IReadOnlyList<DeclaredRegister> declared, int processes, IReadOnlyList<long> initial)
    {
        this.initial = initial;
        registerStates = new RegisterState[declared.Count];
        columns = new SeriesColumn[declared.Count];
        foreach (var register in declared)
        {
            if (register.Family.IsSeries)
                columns[register.Id] = new(register.Rules, initial[register.Id], processes);
            else
                registerStates[register.Id] = new(register.Rules, initial[register.Id]);
        }
    }

    /// <summary>How many registers of series exist now.</summary>
    public int SeriesSize => columns.Sum(column => column?.Count ?? 0);

    public RegisterState this[int register, int round] => registerStates[register] ?? columns[register]![round];

    /// <summary>What a register holds, or what one of a series begins with.</summary>
    public long StoredIn(int register) => registerStates[register]?.Stored ?? initial[register];

    public bool IsReleased(int register, int round) => round < columns[register]?.Floor;

    /// <summary>A write may reach memory after every process has released its round.</summary>
    public void Receive(in Event arrival)
    {
        if (!IsReleased(arrival.Id, arrival.Round))
            this[arrival.Id, arrival.Round].Apply(arrival);
    }

    public void Release(in Event note)
    {
        foreach (var register in note.Released)
            columns[register]!.Release(note.Process, note.Round);
    }

    public void Save(List<long> state)
    {
        for (var register = 0; register < registerStates.Length; register++)
        {
            registerStates[register]?.Save(state);
            columns[register]?.Save(state);
            state.Add(-1);
        }
    }
}

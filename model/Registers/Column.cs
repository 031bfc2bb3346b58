namespace Doorway.Model;

/// <summary>The cells of one slot by round, without those that every process has released.</summary>
internal sealed class Column(RegisterRules rules, long initial, int processes)
{
    private readonly Dictionary<int, Cell> cells = [];
    private readonly Stack<Cell> spare = [];
    private readonly int[] floors = new int[processes];

    /// <summary>The lowest round that some process may still use.</summary>
    public int Floor { get; private set; }

    public int Count => cells.Count;

    public Cell this[int round]
    {
        get
        {
            if (cells.TryGetValue(round, out var cell))
                return cell;
            if (spare.TryPop(out cell))
                cell.Reset(initial);
            return cells[round] = cell ?? new(rules, initial);
        }
    }

    public void Release(int process, int round)
    {
        floors[process] = round;
        var (from, to) = (Floor, Floor = floors.Min());
        if (to - from <= cells.Count)
            for (var old = from; old < to; old++)
                Drop(old);
        else
            foreach (var old in cells.Keys)
                if (old < to)
                    Drop(old);
    }

    /// <summary>Leaves out cells that are as good as new, so that a mere read makes no new state.</summary>
    public void Save(List<long> state)
    {
        foreach (var floor in floors)
            state.Add(floor);
        foreach (var round in cells.Keys.Order())
        {
            if (cells[round] is { IsBeingWritten: false } cell && cell.Stored == initial)
                continue;
            state.Add(round);
            cells[round].Save(state);
        }
    }

    public void Load(StateReader state)
    {
        foreach (var cell in cells.Values)
            spare.Push(cell);
        cells.Clear();
        for (var p = 0; p < floors.Length; p++)
            floors[p] = (int)state.Next();
        Floor = floors.Min();
        while (!state.IsDone)
            this[(int)state.Next()].Load(ref state);
    }

    private void Drop(int round)
    {
        if (cells.Remove(round, out var cell))
            spare.Push(cell);
    }
}

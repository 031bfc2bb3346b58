namespace Doorway.Grains;

/// <summary>
/// The register grains that a run's series have brought to life. Each is freed once every process has released its round.
/// </summary>
internal sealed class SeriesRegisters(RunLayout layout)
{
    private readonly HashSet<(int Id, int Round)> alive = [];
    private readonly List<Task> freeing = [];

    public void Track(ReadOnlySpan<Event> received, Memory judged)
    {
        foreach (ref readonly var e in received)
            if ((e.OnRegister || e.IsArrival) && layout.Declaration.Registers[e.Id].Family.IsSeries)
                alive.Add((e.Id, e.Round));
        Free(register => judged.IsReleased(register.Id, register.Round));
    }

    public Task FreeAll()
    {
        Free(_ => true);
        return Task.WhenAll(freeing);
    }

    private void Free(Predicate<(int Id, int Round)> isDone)
    {
        freeing.RemoveAll(task => task.IsCompleted);
        alive.RemoveWhere(register =>
        {
            if (!isDone(register))
                return false;
            freeing.Add(layout.Register(register.Id, register.Round).Free());
            return true;
        });
    }
}

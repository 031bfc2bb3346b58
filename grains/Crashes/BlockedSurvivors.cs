namespace Doorway.Grains;

/// <summary>An object need make no progress once one of its processes has crashed. This tells whom the survivors are left waiting for.</summary>
internal sealed class BlockedSurvivors(Declaration declaration, Judge judge)
{
    private readonly Event?[] lastReads = new Event?[declaration.Processes];

    public bool HasBegun => declaration is { IsLock: false, Surroundings: null } && !judge.CrashEffects.Crashed.IsEmpty;

    public void Observe(ReadOnlySpan<Event> step)
    {
        foreach (ref readonly var e in step)
            if (e.Kind is EventKind.Read or EventKind.Update)
                lastReads[e.Process] = e;
    }

    public IEnumerable<Incident> Incidents(double seconds) =>
        from read in lastReads.OfType<Event>()
        where !judge.Sections[read.Process].IsStopped()
        let register = declaration.Registers[read.Id]
        let writers = judge.CrashEffects.Crashed.ToArray().Where(register.MayBeWrittenBy).ToList()
        let whom = writers.Count > 0 ? $"process {string.Join(" or ", writers)}, which has crashed," : "another survivor"
        select new Incident(
            seconds,
            IncidentKinds.Blocked,
            $"process {read.Process} waits for {whom} to change {register.Name(read.Round)} ({read.Site})"
        )
        {
            Process = read.Process,
        };
}

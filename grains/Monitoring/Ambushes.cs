namespace Doorway.Grains;

/// <summary>
/// Counts the arrivals at the places where faults are aimed, and holds the process whose turn it is until its fault has been injected. So the
/// fault lands while the process is there, however long that takes. Used on the monitor's turns only.
/// </summary>
internal sealed class Ambushes(Deadline deadline)
{
    private readonly Dictionary<int, (Aim Aim, long Visits)> aims = [];
    private readonly Dictionary<(int Fault, int Process), (Arrival Arrival, ArrivalAnswer Answer)> latest = [];

    /// <summary>Those that the client has been told of. It may be injecting their faults now, so only it can let them go.</summary>
    private readonly HashSet<Arrival> told = [];

    public void Arm(int fault, Aim aim) => aims.TryAdd(fault, (aim, 0));

    public ArrivalAnswer Answer(Arrival arrival)
    {
        var key = (arrival.Fault, arrival.Process);
        if (
            !latest.TryGetValue(key, out var known)
            || (known.Arrival.Life, known.Arrival.Number).CompareTo((arrival.Life, arrival.Number)) < 0
        )
            latest[key] = (arrival, Count(arrival.Fault));
        if (latest[key].Answer == ArrivalAnswer.Wait && deadline.IsStopping && !told.Contains(arrival))
            latest[key] = (arrival, ArrivalAnswer.PassForGood);
        return latest[key].Answer;
    }

    /// <summary>The processes that wait for their faults. <paramref name="homes"/> has the silo of each, or null if it is down.</summary>
    public HeldProcess[] Held(SiloInfo?[] homes)
    {
        var waiting = latest
            .Values.Where(each => each.Answer == ArrivalAnswer.Wait && homes[each.Arrival.Process] is not null)
            .Select(each => each.Arrival)
            .ToList();
        told.UnionWith(waiting);
        return [.. waiting.Select(arrival => new HeldProcess(arrival, homes[arrival.Process]!))];
    }

    public void Release(Arrival arrival)
    {
        if (told.Remove(arrival) && latest[(arrival.Fault, arrival.Process)].Arrival == arrival)
            latest[(arrival.Fault, arrival.Process)] = (arrival, ArrivalAnswer.Struck);
    }

    private ArrivalAnswer Count(int fault)
    {
        var (aim, visits) = aims[fault];
        if (deadline.Elapsed < aim.From)
            return ArrivalAnswer.Pass;
        visits++;
        aims[fault] = (aim, visits);
        var wanted = aim.Visit ?? visits;
        return visits < wanted ? ArrivalAnswer.Pass
            : visits == wanted ? ArrivalAnswer.Wait
            : ArrivalAnswer.PassForGood;
    }
}

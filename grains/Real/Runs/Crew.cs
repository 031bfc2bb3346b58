namespace Doorway.Grains;

/// <summary>The processes of a run of real code: where each lives, and a new life for one that has died.</summary>
internal sealed class Crew(IGrainFactory grains, IClusterControl? cluster, RealPlan plan, RunWatch watch, int count, SiloInfo[] silos)
{
    private static readonly TimeSpan RollCallPeriod = TimeSpan.FromSeconds(1);

    private readonly IResourceGrain resource = grains.GetGrain<IResourceGrain>(plan.Resource);
    private readonly int[] lives = new int[count];

    /// <summary>By the name of a silo, the work of replacing it.</summary>
    private readonly Dictionary<string, Task> mending = [];

    public SiloInfo[] Homes { get; } = HomesAmong(silos, count, cluster is not null);

    /// <summary>On the tool's own cluster, the silo that has the code's grains, if it has any.</summary>
    public SiloInfo? GrainSilo { get; private set; } = cluster is null ? null : Array.Find(silos, silo => silo.Name == Injection.GrainSilo);

    public bool IsWhole =>
        mending.Values.All(work => work.IsCompleted)
        && lives.Index().All(each => watch.Connected.GetValueOrDefault(each.Index, -1) == each.Item);

    /// <summary>How many silos have gone although nobody had killed them.</summary>
    public int Losses { get; private set; }

    public IRealProcessGrain this[int process] =>
        grains.GetGrain<IRealProcessGrain>(HomePlacement.Key(Homes[process].Id, $"{plan.Key}/{process}/{lives[process]}"));

    public int LifeOf(int process) => lives[process];

    public bool IsAlive(SiloInfo silo) =>
        Homes.Append(GrainSilo).Contains(silo) && Mended(silo.Name).IsCompleted && cluster?.HasEnded(silo.Name) != true;

    public Task Start() => Task.WhenAll(Enumerable.Range(0, count).Select(Start));

    public void Note(Incident incident) => resource.Note(watch.Record.Note(incident)).Ignore();

    /// <summary>Kills a silo of the tool's own. The task ends once another has joined in its place, and its process has been started again.</summary>
    public Task Kill(SiloInfo silo, Injection fault)
    {
        cluster!.Inflict(fault, silo).Ignore();
        return mending[silo.Name] = Replace(silo);
    }

    public Task Mended(string silo) => mending.GetValueOrDefault(silo) ?? Task.CompletedTask;

    /// <summary>Looks out for silos that go by themselves, as one does whose code ends its OS process, or which its cluster evicts.</summary>
    public async Task CallTheRoll(CancellationToken stop)
    {
        while (true)
        {
            await Task.Delay(RollCallPeriod, stop);
            await Task.WhenAll(mending.Values.Where(work => work.IsFaulted));
            var expected = Homes.Append(GrainSilo).OfType<SiloInfo>().Distinct().ToList();
            var gone = cluster is null
                ? expected.Except(await Retry.Until(grains.Silos))
                : expected.Where(silo => cluster.HasEnded(silo.Name));
            foreach (var silo in gone.Where(silo => Mended(silo.Name).IsCompleted).ToList())
            {
                Losses++;
                Note(new(0, IncidentKinds.LostSilo, $"{silo.Name} has gone, though Doorway had not killed it") { Silo = silo.Name });
                mending[silo.Name] = Replace(silo);
            }
        }
    }

    public Task Stop(TimeSpan patience) =>
        Retry.Quietly(
            Enumerable
                .Range(0, count)
                .Where(process => Mended(Homes[process].Name).IsCompleted)
                .Select(process => this[process].Stop(patience)),
            patience + TimeSpan.FromSeconds(1)
        );

    // In a user's cluster the resource's silo is the first, and has a process only if there are too few others.
    private static SiloInfo[] HomesAmong(SiloInfo[] silos, int count, bool areOwn)
    {
        var able = areOwn
            ? Array.FindAll(silos, silo => silo.HoldsProtocols && silo.Name != Injection.GrainSilo)
            : [.. silos[1..], silos[0]];
        return [.. Enumerable.Range(0, count).Select(process => able[process % able.Length])];
    }

    private Task Start(int process) => Retry.Until(() => this[process].Start(plan, process, lives[process]));

    private async Task Replace(SiloInfo dead)
    {
        var orphans = Enumerable.Range(0, count).Where(process => Homes[process] == dead).ToList();
        orphans.ForEach(process => lives[process]++);
        var replacing = cluster?.Replace(dead.Name) ?? Task.CompletedTask;
        replacing.Ignore();
        foreach (var process in orphans)
        {
            await Retry.Until(() => resource.Renew(process, lives[process]));
            await watch.CatchUp();
            watch.Record.Bury(process);
            Note(new(0, IncidentKinds.Crash, $"process {process} died with {dead.Name}") { Silo = dead.Name, Process = process });
        }

        await replacing;
        var silos = await Retry.Until(grains.Silos);
        var heir = Array.Find(silos, silo => silo.Name == dead.Name && silo != dead) ?? silos.Last(silo => silo != dead);
        GrainSilo = dead == GrainSilo ? heir : GrainSilo;
        if (orphans.Count == 0)
            Note(new(0, IncidentKinds.Restart, $"another silo has joined in place of {dead.Name}") { Silo = heir.Name });
        foreach (var process in orphans)
        {
            Homes[process] = heir;
            await Start(process);
            Note(
                new(0, IncidentKinds.Restart, $"process {process} was started again, on {heir.Name}")
                {
                    Silo = heir.Name,
                    Process = process,
                }
            );
        }
    }
}

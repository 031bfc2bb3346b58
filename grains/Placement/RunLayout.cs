namespace Doorway.Grains;

internal enum Placement
{
    /// <summary>A register lives on its writer's silo.</summary>
    Owner,

    /// <summary>A register lives on another silo than its writer, where there is one.</summary>
    Spread,
}

/// <summary>Where each grain of a run lives, and how to reach it.</summary>
internal sealed class RunLayout(IGrainFactory grains, RunPlan plan, Instance instance)
{
    public IMonitorGrain Monitor => grains.GetGrain<IMonitorGrain>(Key(plan.MonitorSilo, "monitor"));

    public IEnumerable<IProcessGrain> Processes => Enumerable.Range(0, instance.Processes).Select(Process);

    /// <summary>The registers that exist from the start, which those of a series do not.</summary>
    public IEnumerable<IRegisterGrain> FixedRegisters => instance.Slots.Where(slot => !slot.Family.IsSeries).Select(slot => Register(slot.Id, 0));

    public IProcessGrain Process(int id) => grains.GetGrain<IProcessGrain>(Key(HomeOfProcess(id), $"{id}"));

    public IRegisterGrain Register(int slot, int round)
    {
        var key = new RegisterKey(slot, round, instance.Slots[slot].Rules, plan.Start.Registers[slot], plan.Options.Seed);
        return grains.GetGrain<IRegisterGrain>(Key(HomeOfRegister(slot), key.ToString()));
    }

    public string HomeOfProcess(int id) => plan.Silos[id % plan.Silos.Length];

    public string HomeOfRegister(int id)
    {
        var silos = plan.Silos.Length;
        if (instance.Slots[id].Owner is not { } owner) return plan.Silos[id % silos];
        return HomeOfProcess(plan.Options.Placement == Placement.Owner || silos == 1 ? owner : owner + 1 + id % (silos - 1));
    }

    private string Key(string home, string name) => string.Join(HomePlacement.Separator, home, plan.Id, name);
}

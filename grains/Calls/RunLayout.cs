namespace Doorway.Grains;

/// <summary>Where each grain of a run lives, and how to reach it.</summary>
internal sealed class RunLayout(IGrainFactory grains, RunPlan plan, Declaration declaration)
{
    /// <summary>The processes that have been restarted. Only the monitor's layout knows of any.</summary>
    private readonly Dictionary<int, (int Life, SiloInfo Home)> moved = [];

    public RunPlan Plan => plan;

    public Declaration Declaration => declaration;

    /// <summary>Whether a process changes a register only once the monitor has all its earlier steps. A delayed write does not wait for that.</summary>
    public bool LogsAhead =>
        plan.Options is { SilosCanDie: true, IsScripted: false }
        && CrashEffects.NeedsEveryStep(declaration)
        && RunOptions.CanTellLastSteps(declaration)
        && declaration.Surroundings is not { IsReactive: true };

    public IRunGrain Run => grains.GetGrain<IRunGrain>(plan.Id);

    public IMonitorGrain Monitor => grains.GetGrain<IMonitorGrain>(plan.Id);

    public IEnumerable<IProcessGrain> Processes => Enumerable.Range(0, declaration.Processes).Select(Process);

    /// <summary>The registers that exist from the start, which those of a series do not.</summary>
    public IEnumerable<IRegisterGrain> FixedRegisters =>
        declaration.Registers.Where(register => !register.Family.IsSeries).Select(register => Register(register.Id, 0));

    private int SilosUsed => plan.IsOnOneSilo ? 1 : plan.Silos.Length;

    public IProcessGrain Process(int id) =>
        grains.GetGrain<IProcessGrain>(HomePlacement.Key(HomeOfProcess(id).Id, $"{plan.Id}{HomePlacement.Separator}{id}.{LifeOf(id)}"));

    public int LifeOf(int process) => moved.GetValueOrDefault(process).Life;

    public void Move(int process, int life, SiloInfo home) => moved[process] = (life, home);

    public IRegisterGrain Register(int id, int round)
    {
        var register = declaration.Registers[id];
        var key = new RegisterKey(
            HomeOfRegister(id).Id,
            plan.Id,
            id,
            register.Family.IsSeries ? round : null,
            register.Rules,
            plan.Start.Registers[id],
            plan.Options.Seed,
            plan.Options.Durable
        );
        return grains.GetGrain<IRegisterGrain>(key.ToString());
    }

    /// <summary>Processes go first: while one runs, it would bring registers and the monitor back to life.</summary>
    public async Task Free()
    {
        await Retry.Quietly(Processes.Select(process => process.Free()), Retry.Patience / 2);
        await Retry.Quietly([Monitor.Free()], Retry.Patience / 4);
        await Retry.Quietly(FixedRegisters.Select(register => register.Free()), Retry.Patience / 4);
        if (plan.Options.Durable)
            await Retry.Quietly([grains.GetGrain<IVaultGrain>(plan.Id).Free()], Retry.Patience / 4);
    }

    public SiloInfo HomeOfProcess(int id) => moved.GetValueOrDefault(id).Home ?? plan.Silos[id % SilosUsed];

    public SiloInfo HomeOfRegister(int id)
    {
        var silos = SilosUsed;
        if (declaration.Registers[id].Owner is not { } owner)
            return plan.Silos[id % silos];
        return plan.Silos[(plan.Options.Placement == Placement.Owner || silos == 1 ? owner : owner + 1 + id % (silos - 1)) % silos];
    }
}

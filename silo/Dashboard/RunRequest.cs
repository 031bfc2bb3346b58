namespace Doorway.Silo;

/// <summary>Each includes the one before: nothing is kept, registers are durable, processes come back.</summary>
internal enum AfterCrash
{
    Forget,
    Durable,
    Restart,
}

/// <summary>What the page can ask for. A protocol is only ever a name that the server already has, never a path.</summary>
internal sealed record RunRequest(
    string Protocol,
    string? Engine = null,
    int? Processes = null,
    string? Registers = null,
    string? Property = null,
    string? Fault = null,
    string? Delay = null,
    string? Duration = null,
    string? Adversary = null,
    string? Crashes = null
)
{
    private static readonly TimeSpan Longest = TimeSpan.FromMinutes(10);

    public ShownRun StartOn(RunBoard board, ClusterChoice cluster, IReadOnlyList<ProtocolClass> protocols)
    {
        var scenario = new Scenario
        {
            Processes = Processes,
            Properties = Property is null ? [] : [Property],
            Fault = Fault is null ? default : Names.Parse<Fault>(Fault, "fault"),
        };
        if (Registers is not null)
            scenario = KindChoice.Parse(Registers).ApplyTo(scenario);
        var protocol = ProtocolClass.Named(Protocol, protocols);
        if (Engine == "check")
            return board.Check(new(protocol, scenario, exhaustive: true));
        if (Engine is not (null or "run"))
            throw BadInputException.Unknown("engine", Engine, ["run", "check"]);
        var crashes = Crashes is null ? AfterCrash.Forget : Names.Parse<AfterCrash>(Crashes, "way to treat crashes");
        var options = new RunOptions
        {
            Seed = Rng.FreshSeed(),
            Delay = Delay is null ? Grains.Delay.Default : Grains.Delay.Parse(Delay),
            Adversary =
                Adversary is not null ? Names.Parse<Adversary>(Adversary, "adversary")
                : Delay is null ? Grains.Adversary.Guided
                : Grains.Adversary.None,
            Durable = crashes != AfterCrash.Forget,
            Restart = crashes == AfterCrash.Restart,
            Duration = Duration is null ? RunOptions.DefaultDuration : Durations.ParsePositive(Duration, "the duration"),
        };
        if (options.Duration > Longest)
            throw new BadInputException($"a run from the page lasts at most {Longest.TotalMinutes}min; use doorway run for longer ones");
        var instance = new Instance(protocol, scenario);
        cluster.Validate(instance, options);
        Rehearsal.Run(instance)?.OrThrow();
        return board.Run(instance, options);
    }
}

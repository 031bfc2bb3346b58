using Doorway.Checker;

namespace Doorway.Experiments;

/// <summary>One point of an experiment's matrix: a protocol, an engine, and every setting that this engine takes.</summary>
internal sealed record ExperimentCell(string Protocol, string Code, Engine Engine, Scenario Scenario)
{
    /// <summary>
    /// The items of each setting that it gives, by name. They travel as text, so that a silo has its own defaults for the rest, such as
    /// its number of cores. The <see cref="Scenario"/> is made from them too, and then narrowed to what the protocol has.
    /// </summary>
    public IReadOnlyDictionary<string, string[]> Values { get; init; } = new Dictionary<string, string[]>();

    /// <summary>The cell's value on each axis that applies to it, as tables show them.</summary>
    public IReadOnlyDictionary<string, string> Labels { get; init; } = new Dictionary<string, string>();

    /// <summary>Of a run, if the matrix says so: the number of silos.</summary>
    public int? Silos { get; init; }

    /// <summary>And whether they are OS processes.</summary>
    public bool? Isolate { get; init; }

    /// <summary>Which repeat it is, from 0.</summary>
    public int Repeat { get; init; }

    /// <summary>How long it runs unmeasured on a cluster that has not had it yet.</summary>
    public TimeSpan WarmUp { get; init; }

    /// <summary>Whether a result has a trace that is worth saving.</summary>
    public static bool KeepsTrace(Report report) =>
        (report.Violation ?? report.Error) is not null || report.Witnesses is not null || report.Scout?.Followed == false;

    /// <summary>The first repeat has the cell's seed, and each later one a seed that is drawn from that.</summary>
    public Job ToJob()
    {
        var job = SettingTable.Of(Engine).ApplyTo(new Job(), Values) with { Scenario = Scenario };
        return Repeat == 0 ? job : job with { Run = job.Run with { Seed = Rng.Derive(job.Run.Seed ?? 0, Repeat) >>> 33 } };
    }

    public ClusterChoice ClusterWithin(ClusterChoice choice) =>
        choice with
        {
            Silos = Silos ?? choice.Silos,
            Isolate = Isolate ?? choice.Isolate,
        };

    /// <summary>The run that warms a cluster up for this one, or null if none is asked for.</summary>
    public ExperimentCell? ForWarmUp()
    {
        var values = new Dictionary<string, string[]>(Values)
        {
            ["duration"] = [Durations.Format(WarmUp)],
            ["adversary"] = [Adversary.None.Name()],
        };
        values.Remove("inject");
        return WarmUp > TimeSpan.Zero ? this with { Values = values } : null;
    }

    /// <summary>Null unless it is a run.</summary>
    public RunOptions? ToRunOptions() => Engine == Engine.Run ? ToJob().Run.ToOptions() : null;

    /// <summary>Null unless it is a run of real code. Of the <paramref name="services"/> it takes those that this code declares.</summary>
    public RealJob? AsRealJob(IProtocolDefinition protocol, Dictionary<string, string> services)
    {
        if (protocol is not RealClass real || Engine != Engine.Run)
            return null;
        var own = new RealDeclaration(real, Scenario).Setup.Services.Select(service => service.Name);
        return new(real, ToJob(), services.Where(service => own.Contains(service.Key)).ToDictionary(), ownsSilos: true)
        {
            Source = Path.GetFileName(real.Origin?.FullPath),
        };
    }

    public Declaration Instantiate(IProtocolDefinition protocol) => new(protocol, Scenario, exhaustive: Engine == Engine.Check);

    /// <summary>Checks or simulates, in this process. The report keeps only a trace that is worth saving, and may be of an error.</summary>
    public Report Compute(IProtocolDefinition protocol, CancellationToken interrupt)
    {
        var job = ToJob();
        var report = ErrorReports.Catch(() =>
            Engine == Engine.Check
                ? Exhaustive.Check(Instantiate(protocol), job.Check, interrupt)
                : Simulator.Simulate(Instantiate(protocol), job.Simulation, interrupt)
        );
        return KeepsTrace(report) ? report : report with { Trace = null };
    }
}

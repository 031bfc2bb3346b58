using Doorway.Checker;

namespace Doorway.Grains;

/// <summary>
/// The table of settings, whole. Each part is written beside the type that holds its values. Two rows have the same name only if no
/// engine takes both, as with the seed of a simulation and that of a run.
/// </summary>
internal static class SettingTable
{
    /// <summary>It changes how a report is read, and not what an engine does. So <c>replay</c> takes it too.</summary>
    public static Setting<Job> Require { get; } =
        Setting<Job>.Of(
            "require",
            "Make inconclusive whatever holds on less than this basis: exhaustive, bounded or sampled.",
            Notations.Choice<Basis>().OrAbsent(),
            job => job.Required,
            (job, basis) => job with { Required = basis }
        ) with
        {
            Placeholder = "BASIS",
        };

    public static Setting<Job>[] All { get; } =
    [
        .. Part(ScenarioSettings.Rows, null, job => job.Scenario, (job, scenario) => job with { Scenario = scenario }),
        Require,
        .. Part(CheckSettings.Rows, Engine.Check, job => job.Check, (job, check) => job with { Check = check }),
        .. Part(SimulationSettings.Rows, Engine.Simulate, job => job.Simulation, (job, options) => job with { Simulation = options }),
        .. Part(ClusterRunSettings.Rows, Engine.Run, job => job.Run, (job, run) => job with { Run = run }),
    ];

    /// <summary>The rows that an engine takes.</summary>
    public static Setting<Job>[] Of(Engine engine) => Array.FindAll(All, row => row.Engines.Contains(engine));

    /// <summary>The entry of a job in a ledger. Of a check's settings it has those that differ from the <paramref name="usual"/> ones.</summary>
    public static LedgerEntry EntryOf(Job job, Engine engine, Declaration declaration, Job? usual = null) =>
        LedgerEntry.Of(declaration, engine.Name()) with
        {
            Settings =
                engine == Engine.Check ? CheckSettings.Rows.ChangedIn(job.Check, usual?.Check)
                : engine == Engine.Simulate ? SimulationSettings.Rows.ChangedIn(job.Simulation)
                : [],
            Required = job.Required,
        };

    /// <summary>The settings that somebody would have to give to get an entry again, in the table's order.</summary>
    public static IEnumerable<(Setting Row, string[] Items)> GivenFor(LedgerEntry entry)
    {
        // A replay has only a scenario, which every engine takes.
        var rows = Of(Names.TryParse<Engine>(entry.Engine, out var engine) ? engine : Engine.Check);
        var job = rows.ApplyTo(new Job(), entry.Settings) with
        {
            Scenario = entry.Scenario,
            Run = entry.Options is { } options ? RunSettings.Of(options) : new(),
            Required = entry.Required,
        };

        // To leave these out would not be to ask for the value that a new job has.
        bool IsAlwaysGiven(Setting row) => row.IsDrawn || row.Presets.Form is not null || entry.Settings.ContainsKey(row.Name);
        return rows.Where(row => IsAlwaysGiven(row) || row.Differs(job, new()))
            .Select(row => (Row: (Setting)row, Items: row.Get(job)))
            .Where(given => given.Items.Length > 0);
    }

    private static IEnumerable<Setting<Job>> Part<TPart>(
        Setting<TPart>[] rows,
        Engine? only,
        Func<Job, TPart> get,
        Func<Job, TPart, Job> set
    )
        where TPart : class, new() =>
        rows.Select(row => Setting<Job>.OfPart(only is { } engine ? row with { Engines = [engine] } : row, get, set));
}

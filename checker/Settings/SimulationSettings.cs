namespace Doorway.Checker;

/// <summary>The settings of <see cref="SimulationOptions"/>, by name.</summary>
public static class SimulationSettings
{
    /// <summary>The part of the table of settings that only a simulation takes.</summary>
    internal static Setting<SimulationOptions>[] Rows { get; } =
    [
        Setting<SimulationOptions>.Of(
            "seed",
            "Decides every schedule, the same on every machine.",
            Notations.LargeNumber(0),
            simulation => simulation.Seed,
            (simulation, seed) => simulation with { Seed = seed }
        ) with
        {
            DefaultInWords = "a fresh one",
            IsDrawn = true,
            Presets = new(Experiment: "1"),
        },
        Setting<SimulationOptions>.Of(
            "duration",
            "How long to go on.",
            Notations.Time.OrAbsent(),
            simulation => simulation.Duration,
            (simulation, time) => simulation with { Duration = time }
        ) with
        {
            DefaultInWords = Durations.Format(SimulationOptions.DefaultDuration),
        },
        Setting<SimulationOptions>.Of(
            "schedules",
            "How many schedules to try, in place of a duration.",
            Notations.LargeNumber(1).OrAbsent(),
            simulation => simulation.Schedules,
            (simulation, count) => simulation with { Schedules = count }
        ),
        Setting<SimulationOptions>.Of(
            "steps",
            "The length of a schedule, which then goes on to its next operation.",
            Notations.Number(1, SimulationOptions.MostSteps),
            simulation => simulation.Steps,
            (simulation, count) => simulation with { Steps = count }
        ),
        Setting<SimulationOptions>.Of(
            "scheduler",
            "Who decides which process moves.",
            Notations.Choice<Scheduler>(),
            simulation => simulation.Scheduler,
            (simulation, scheduler) => simulation with { Scheduler = scheduler }
        ),
        Setting<SimulationOptions>.Of(
            "depth",
            "PCT changes priorities one time fewer than this.",
            Notations.Number(1, SimulationOptions.MostDepth),
            simulation => simulation.Depth,
            (simulation, depth) => simulation with { Depth = depth }
        ),
        CheckSettings.Threads<SimulationOptions>(
            simulation => simulation.Threads,
            (simulation, count) => simulation with { Threads = count }
        ),
    ];

    /// <summary>The options with one setting as the flag of that name would give it, as in <c>With("scheduler", "pct")</c>.</summary>
    /// <param name="options">The other settings.</param>
    /// <param name="name">The flag without its dashes.</param>
    /// <param name="values">One, or one for each time that the flag would be repeated. They replace any earlier value.</param>
    /// <exception cref="BadInputException">A simulation has no such setting, or it takes no such value.</exception>
    public static SimulationOptions With(this SimulationOptions options, string name, params string[] values) =>
        Rows.SetByName(options, name, values);
}

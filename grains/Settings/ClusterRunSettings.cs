namespace Doorway.Grains;

/// <summary>The settings of <see cref="RunSettings"/>, by name.</summary>
public static class ClusterRunSettings
{
    /// <summary>A fault is kept as it was given, once it has been parsed, since its one spelling rounds its rate.</summary>
    private static readonly Notation<IReadOnlyList<string>> Faults = Notations.List("KIND@TIME", (text, _) =>
    {
        Injection.Parse(text);
        return text;
    }) with { Write = faults => [.. faults.Select(text => $"{Injection.Parse(text)}")] };

    /// <summary>The part of the table of settings that only a run takes.</summary>
    internal static Setting<RunSettings>[] Rows { get; } =
    [
        Setting<RunSettings>.Of(
            "delay",
            "The delay of each message: 0, 2ms, 0..5ms, exp:1ms or pareto:200us.",
            Notations.One<string?>("SPEC", (text, _) => $"{Delay.Parse(text)}", text => text),
            run => run.Delay,
            (run, delay) => run with { Delay = delay }
        ) with
        {
            Default = $"{Delay.Default}",
            Presets = new(Form: "pareto:1ms"),
        },
        OfOption("duration", "How long to run.", Notations.Time, run => run.Duration, (run, time) => run with { Duration = time }) with
        {
            Presets = new(Form: "60s"),
            IsProminent = true,
        },
        Setting<RunSettings>.Of(
            "seed",
            "Decides delays, flicker and faults.",
            Notations.LargeNumber(0).OrAbsent(),
            run => run.Seed,
            (run, seed) => run with { Seed = seed }
        ) with
        {
            DefaultInWords = "a fresh one",
            IsDrawn = true,
            Presets = new(Experiment: "1"),
        },
        Setting<RunSettings>.Of(
            "adversary",
            "Who chooses the delays.",
            Notations.Choice<Adversary>().OrAbsent(),
            run => run.Adversary,
            (run, adversary) => run with { Adversary = adversary }
        ) with
        {
            DefaultInWords = "guided; none with --delay or --inject",
            Presets = new(Form: "guided", Experiment: "none"),
        },
        OfOption(
            "steady",
            "Keep one workload throughout, for measuring. Otherwise, at short delays, a lock's processes start together half the time, to provoke races.",
            Notations.Switch,
            run => run.IsSteady,
            (run, isOn) => run with { IsSteady = isOn }
        ),
        OfOption(
            "instances",
            "Run this many independent copies.",
            Notations.Number(1, RunOptions.MostInstances),
            run => run.Instances,
            (run, count) => run with { Instances = count }
        ),
        OfOption(
            "placement",
            "Keep each register on its writer's silo, or away from it.",
            Notations.Choice<Placement>(),
            run => run.Placement,
            (run, placement) => run with { Placement = placement }
        ),
        OfOption(
            "durable",
            "Keep registers where they outlive their silos: in Redis if there is one, and else in the tool.",
            Notations.Switch,
            run => run.Durable,
            (run, isOn) => run with { Durable = isOn }
        ),
        OfOption(
            "restart",
            "Bring a crashed process back, with only what it has declared durable. Without --crashes, a lock's registers are reset first.",
            Notations.Switch,
            run => run.Restart,
            (run, isOn) => run with { Restart = isOn }
        ),
        OfOption(
            "tick",
            "The real time of one tick of a protocol's timers.",
            Notations.Time,
            run => run.Tick,
            (run, time) => run with { Tick = time }
        ) with
        {
            Protocols = ProtocolKinds.WithTimers,
        },
        Setting<RunSettings>.Of(
            "inject",
            "kill-silo, pause-silo, add-silo, partition, drop, duplicate, stop-process, pause-process, skew-clock or random; in full, "
                + "KIND:TARGET:RATE%@TIME+DURATION. A section, label or line in place of the time aims it, as in pause-silo@critical#3+2s. "
                + "Real code also has cut-link, slow-link, reset-link and its own faults.",
            Faults,
            run => run.Inject,
            (run, faults) => run with { Inject = faults }
        ) with
        {
            Default = "none",
            UsualValues = () => Injection.KindNames,
        },
    ];

    /// <summary>The settings with one setting as the flag of that name would give it, as in <c>With("instances", "10")</c>.</summary>
    /// <param name="settings">The other settings.</param>
    /// <param name="name">The flag without its dashes.</param>
    /// <param name="values">One, or one for each time that the flag would be repeated. They replace any earlier value.</param>
    /// <exception cref="BadInputException">A run has no such setting, or it takes no such value.</exception>
    public static RunSettings With(this RunSettings settings, string name, params string[] values) =>
        Rows.SetByName(settings, name, values);

    /// <summary>A row whose value goes straight to the grains, in a property of <see cref="RunOptions"/>.</summary>
    private static Setting<RunSettings> OfOption<T>(
        string name,
        string help,
        Notation<T> notation,
        Func<RunOptions, T> get,
        Func<RunOptions, T, RunOptions> set
    ) =>
        Setting<RunSettings>.OfPart(
            Setting<RunOptions>.Of(name, help, notation, get, set),
            run => run.Options,
            (run, options) => run with { Options = options }
        );
}

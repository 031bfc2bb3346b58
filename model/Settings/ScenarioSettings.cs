namespace Doorway.Model;

/// <summary>The settings of a <see cref="Scenario"/>, by name.</summary>
public static class ScenarioSettings
{
    /// <summary>The rows that say how a TLA+ module is taken.</summary>
    private static readonly Setting<ModuleReading>[] ModuleRows =
    [
        Setting<ModuleReading>.Of(
            "config",
            "For a .tla file: TLC's configuration.",
            Notations.File,
            reading => reading is { ConfigName: { } name, Config: { } text } ? new(name, text) : null,
            (reading, file) => reading with { ConfigName = file?.Name, Config = file?.Text }
        ) with
        {
            DefaultInWords = "the .cfg of its name",
        },
        Setting<ModuleReading>.Of(
            "critical",
            "Make a .tla file a lock, whose critical section is this label.",
            ScenarioNotations.Labels,
            reading => reading.Critical,
            (reading, labels) => reading with { Critical = labels }
        ) with
        {
            Default = "none",
            Suggestions = module => module.Labels,
        },
        Setting<ModuleReading>.Of(
            "noncritical",
            "Where its processes may stay for ever.",
            ScenarioNotations.Labels,
            reading => reading.Noncritical,
            (reading, labels) => reading with { Noncritical = labels }
        ) with
        {
            DefaultInWords = "their first label",
            Suggestions = module => module.Labels,
        },
        Setting<ModuleReading>.Of(
            "doorway",
            "The last label of its doorway.",
            ScenarioNotations.Labels,
            reading => reading.Doorway,
            (reading, labels) => reading with { Doorway = labels }
        ) with
        {
            DefaultInWords = "that of the first write",
            Suggestions = module => module.Labels,
        },
        Setting<ModuleReading>.Of(
            "split",
            "Cut the steps of a .tla file into single accesses, in the order written.",
            Notations.Switch,
            reading => reading.Split,
            (reading, isSplit) => reading with { Split = isSplit }
        ),
        Setting<ModuleReading>.Of(
            "domain",
            "What a safe variable of a .tla file, or a part of one, flickers over.",
            ScenarioNotations.Domains,
            reading => reading.Domains,
            (reading, domains) => reading with { Domains = domains }
        ) with
        {
            DefaultInWords = "from the type invariant",
        },
    ];

    /// <summary>The scenario's part of the table of settings.</summary>
    internal static Setting<Scenario>[] Rows { get; } =
    [
        // The protocol has the range, and words the error.
        Setting<Scenario>.Of(
            "processes",
            "The number of processes.",
            Notations.Number(int.MinValue, int.MaxValue).OrAbsent(),
            scenario => scenario.Processes,
            (scenario, count) => scenario with { Processes = count }
        ) with
        {
            Aliases = ["-n"],
            IsProminent = true,
        },
        Setting<Scenario>.Of(
            "parameters",
            "Set one of the protocol's parameters.",
            ScenarioNotations.Parameters,
            scenario => scenario.Parameters,
            (scenario, values) => scenario with { Parameters = values }
        ) with
        {
            Flag = "--param",
        },
        Setting<Scenario>.Of(
            "registers",
            "Make all registers, or one family, atomic, regular or safe.",
            ScenarioNotations.Kinds,
            KindChoice.AllOf,
            KindChoice.WithOnly
        ) with
        {
            Default = "assumed",
            DefaultInWords = "as assumed",
            IsProminent = true,
        },
        Setting<Scenario>.Of(
            "property",
            "Judge this in place of the protocol's claims.",
            Notations.List("NAME", (name, _) => name),
            scenario => scenario.Properties,
            (scenario, names) => scenario with { Properties = names }
        ) with
        {
            Aliases = ["properties"],
            DefaultInWords = "its claims",
            IsProminent = true,
            Suggestions = protocol => protocol.Askable,
            UsualValues = () => BuiltInProperties.All.Select(property => property.Name),
        },
        Setting<Scenario>.Of(
            "fault",
            "Let a lock's processes misbehave: shutdown, abort, fail or transient.",
            Notations.Choice<Fault>(),
            scenario => scenario.Fault,
            (scenario, fault) => scenario with { Fault = fault }
        ) with
        {
            Placeholder = "NAME",
            Protocols = ProtocolKinds.Locks,
        },
        Setting<Scenario>.Of(
            "fairness",
            "Whether a process must pass a wait that it can pass again and again, or only one that stays open.",
            Notations.Choice<Fairness>(),
            scenario => scenario.Fairness,
            (scenario, fairness) => scenario with { Fairness = fairness }
        ) with
        {
            MattersTo = [Engine.Check],
        },
        Setting<Scenario>.Of(
            "memory",
            "Under tso, as on x86, writes wait in a store buffer; under pso they can also pass each other.",
            Notations.Choice<MemoryModel>(),
            scenario => scenario.Memory,
            (scenario, model) => scenario with { Memory = model }
        ) with
        {
            Presets = new(Fences: "tso"),
        },
        Setting<Scenario>.Of(
            "buffer",
            "How many writes a process can have buffered.",
            Notations.Number(1, WeakMemory.MostCapacity).OrAbsent(),
            scenario => scenario.Buffer,
            (scenario, size) => scenario with { Buffer = size }
        ) with
        {
            Placeholder = "K",
            GoesWith = "memory",
            Default = $"{WeakMemory.UsualCapacity}",
        },
        Setting<Scenario>.Of(
            "fences",
            "Put a fence after the writes of FILE:LINE, or of critical-section.",
            ScenarioNotations.Sites,
            scenario => scenario.Fences,
            (scenario, sites) => scenario with { Fences = sites }
        ) with
        {
            Flag = "--fence",
            GoesWith = "memory",
            Default = "none",
            Suggestions = protocol => protocol.FenceSites,
        },
        Setting<Scenario>.Of(
            "network",
            "Whether the messages from one process to another keep their order.",
            Notations.Choice<NetworkKind>(),
            scenario => scenario.Network,
            (scenario, kind) => scenario with { Network = kind }
        ) with
        {
            Protocols = ProtocolKinds.WithNetwork,
        },
        Setting<Scenario>.Of(
            "losses",
            "How many messages may be lost.",
            Notations.Number(0, Surroundings.Most),
            scenario => scenario.Losses,
            (scenario, count) => scenario with { Losses = count }
        ) with
        {
            Placeholder = "K",
            Protocols = ProtocolKinds.WithNetwork,
        },
        Setting<Scenario>.Of(
            "duplicates",
            "How many deliveries may leave their message in the network.",
            Notations.Number(0, Surroundings.Most),
            scenario => scenario.Duplicates,
            (scenario, count) => scenario with { Duplicates = count }
        ) with
        {
            Placeholder = "K",
            Protocols = ProtocolKinds.WithNetwork,
        },
        Setting<Scenario>.Of(
            "crashes",
            "How many processes may halt, anywhere. Their registers stay as they are.",
            Notations.Number(0, Surroundings.Most).OrAbsent(),
            scenario => scenario.Crashes,
            (scenario, count) => scenario with { Crashes = count }
        ) with
        {
            Placeholder = "K",
            DefaultInWords = "0, or 1 with --restart",
        },
        // A run has a row of this name, which also serves the locks whose crashes are only injected.
        Setting<Scenario>.Of(
            "restart",
            "Bring a crashed process back, with only what it has declared durable.",
            Notations.Switch,
            scenario => scenario.Restart,
            (scenario, isOn) => scenario with { Restart = isOn }
        ) with
        {
            Engines = [Engine.Check, Engine.Simulate],
        },
        Setting<Scenario>.Of(
            "max-pause",
            "The most ticks for which a message is in flight, or a process that could move does not.",
            Notations.Number(0, Surroundings.Most).OrAbsent(),
            scenario => scenario.MaxPause,
            (scenario, ticks) => scenario with { MaxPause = ticks }
        ) with
        {
            Placeholder = "T",
            DefaultInWords = "no bound",
            Protocols = ProtocolKinds.WithTimers,
        },
        .. ModuleRows.Select(row =>
            Setting<Scenario>.OfPart(
                row with
                {
                    Protocols = ProtocolKinds.Modules,
                },
                scenario => scenario.Reading ?? new(),
                (scenario, reading) => scenario with { Reading = reading == new ModuleReading() ? null : reading }
            )
        ),
    ];

    /// <summary>The scenario with one setting as the flag of that name would give it, as in <c>With("registers", "safe", "turn=atomic")</c>.</summary>
    /// <param name="scenario">The other settings.</param>
    /// <param name="name">The flag without its dashes, or the key in an experiment.</param>
    /// <param name="values">One, or one for each time that the flag would be repeated. They replace any earlier value.</param>
    /// <exception cref="BadInputException">A scenario has no such setting, or it takes no such value.</exception>
    public static Scenario With(this Scenario scenario, string name, params string[] values) => Rows.SetByName(scenario, name, values);
}

namespace Doorway.Experiments;

/// <summary>One dimension of an experiment's matrix. Values are kept in one spelling, so that they can be compared and shown.</summary>
internal sealed record Axis(
    string Name,
    string Default,
    Func<string, string> Spell,
    Func<ExperimentCell, string, ExperimentCell> Apply,
    Engine From = Engine.Check
)
{
    /// <summary>The default of the number of processes.</summary>
    public const string ProtocolDecides = "";

    private const string AsAssumed = "assumed";
    private const string None = "none";

    public static readonly Axis[] All =
    [
        new(
            "processes",
            ProtocolDecides,
            text => $"{Numbers.Parse(text, "processes", 1, ProcessSet.Capacity)}",
            (cell, text) => cell with { Scenario = cell.Scenario with { Processes = int.Parse(text) } }
        ),
        new(
            "registers",
            AsAssumed,
            text => Or(AsAssumed, text, given => $"{KindChoice.Parse(given)}"),
            (cell, text) => text == AsAssumed ? cell : cell with { Scenario = KindChoice.Parse(text).ApplyTo(cell.Scenario) }
        ),
        new(
            "fault",
            None,
            text => Names.Parse<Fault>(text, "fault").Name(),
            (cell, text) => cell with { Scenario = cell.Scenario with { Fault = Names.Parse<Fault>(text, "") } }
        ),
        new(
            "delay",
            $"{Delay.Default}",
            text => $"{Delay.Parse(text)}",
            (cell, text) => cell with { Run = cell.Run! with { Delay = Delay.Parse(text) } },
            Engine.Run
        ),
        OfChoice("placement", Placement.Owner, (run, value) => run with { Placement = value }),
        OfTruth("durable", (run, value) => run with { Durable = value }),
        new(
            "inject",
            None,
            text => Or(None, text, given => string.Join(" & ", Injections(given))),
            (cell, text) => text == None ? cell : cell with { Run = cell.Run! with { Injections = Injections(text) } },
            Engine.Run
        ),
        new(
            "seed",
            "1",
            text => $"{Numbers.Parse(text, "a seed", 0, long.MaxValue)}",
            (cell, text) => cell with { Seed = long.Parse(text) },
            Engine.Simulate
        ),
        OfChoice("adversary", Adversary.None, (run, value) => run with { Adversary = value }) with
        {
            IsLate = true,
        },
        OfTruth("restart", (run, value) => run with { Restart = value }) with
        {
            IsLate = true,
        },
        new(
            "reductions",
            Switch.On.Name(),
            text => (Truth(text) ? Switch.On : Switch.Off).Name(),
            (cell, text) => cell with { IsUnreduced = !Truth(text) }
        )
        {
            IsLate = true,
            UpTo = Engine.Check,
        },
        new(
            "fairness",
            Fairness.Weak.Name(),
            text => Names.Parse<Fairness>(text, "fairness").Name(),
            (cell, text) => cell with { Scenario = cell.Scenario with { Fairness = Names.Parse<Fairness>(text, "") } }
        )
        {
            IsLate = true,
            UpTo = Engine.Check,
        },
        new(
            "memory",
            MemoryModel.Sc.Name(),
            text => Names.Parse<MemoryModel>(text, "memory").Name(),
            (cell, text) => cell with { Scenario = cell.Scenario with { Memory = Names.Parse<MemoryModel>(text, "") } }
        )
        {
            IsLate = true,
        },
        new(
            "buffer",
            $"{WeakMemory.UsualCapacity}",
            text => $"{Numbers.Parse(text, "buffer", 1, WeakMemory.MostCapacity)}",
            (cell, text) =>
                text == $"{WeakMemory.UsualCapacity}" ? cell : cell with { Scenario = cell.Scenario with { Buffer = int.Parse(text) } }
        )
        {
            IsLate = true,
        },
        new(
            "fences",
            None,
            text => Or(None, text, given => string.Join(" & ", Parts(given))),
            (cell, text) => text == None ? cell : cell with { Scenario = cell.Scenario with { Fences = Parts(text) } }
        )
        {
            IsLate = true,
        },
    ];

    /// <summary>The last engine that it applies to.</summary>
    public Engine UpTo { get; private init; } = Engine.Run;

    /// <summary>
    /// Whether format 1 began without it. Its column then comes last, and its default is no part of a cell's key, so that stored results
    /// and programs that read them go on working.
    /// </summary>
    public bool IsLate { get; private init; }

    public static string[] Keys => Array.ConvertAll(All, axis => axis.Name);

    public bool AppliesTo(Engine engine) => From <= engine && engine <= UpTo;

    /// <summary>The values that a file gives for this axis. A range such as 1..20 stands for each whole number in it.</summary>
    public List<string> Values(YamlValue given) =>
        [.. given.Items.SelectMany(item => item.As(Expand)).Distinct().Take(Experiment.MostCells + 1)];

    public ExperimentCell Set(ExperimentCell cell, string value) =>
        Apply(cell, value) with
        {
            Labels = new Dictionary<string, string>(cell.Labels) { [Name] = value },
        };

    public static bool Truth(string text) =>
        text.ToLowerInvariant() switch
        {
            "true" or "yes" or "on" => true,
            "false" or "no" or "off" => false,
            _ => throw BadInputException.Unknown("truth value", text, ["true", "false"]),
        };

    private static Axis OfChoice<T>(string name, T usual, Func<RunOptions, T, RunOptions> set)
        where T : struct, Enum =>
        new(
            name,
            usual.Name(),
            text => Names.Parse<T>(text, name).Name(),
            (cell, text) => cell with { Run = set(cell.Run!, Names.Parse<T>(text, name)) },
            Engine.Run
        );

    private static Axis OfTruth(string name, Func<RunOptions, bool, RunOptions> set) =>
        new(
            name,
            "false",
            text => Truth(text) ? "true" : "false",
            (cell, text) => cell with { Run = set(cell.Run!, Truth(text)) },
            Engine.Run
        );

    private IEnumerable<string> Expand(string text)
    {
        if (Name is not ("seed" or "processes" or "buffer") || text.Split("..") is not [var from, var to])
            return [Spell(text)];
        var first = long.Parse(Spell(from));
        var last = long.Parse(Spell(to));
        return last >= first && last - first < Experiment.MostCells
            ? Enumerable.Range(0, (int)(last - first + 1)).Select(k => $"{first + k}")
            : throw new BadInputException($"a range runs upwards, over at most {Experiment.MostCells:N0} values");
    }

    private static string Or(string word, string text, Func<string, string> spell) =>
        text.Equals(word, StringComparison.OrdinalIgnoreCase) ? word : spell(text);

    private static string[] Parts(string text) => text.Split('&', StringSplitOptions.TrimEntries);

    private static Injection[] Injections(string text) => Array.ConvertAll(Parts(text), Injection.Parse);
}

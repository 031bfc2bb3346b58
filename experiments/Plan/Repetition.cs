namespace Doorway.Experiments;

/// <summary>What <c>repeat</c> and <c>warmup</c> say. A warm-up is given as a time, or as a number of whole runs.</summary>
internal sealed record Repetition(int Repeats, TimeSpan WarmUp, int WarmUpRuns)
{
    public const string Steady = "steady";

    private const int MostRepeats = 1000;
    private const int MostWarmUpRuns = 10;

    public static Repetition Read(Dictionary<string, YamlValue> file, List<Engine> engines)
    {
        YamlValue? Given(string key) =>
            !file.TryGetValue(key, out var value) ? null
            : engines.Contains(Engine.Run) ? value
            : throw value.Error($"{key} is for measuring runs, and means nothing to {engines.Max().Name()}; use engine: run");
        var repeats = Given("repeat")?.As(text => (int)Numbers.Parse(text, "repeat", 1, MostRepeats)) ?? 1;
        return (Given("warmup") ?? Given("warm-up")) is not { } warmUp ? new(repeats, TimeSpan.Zero, 0)
            : warmUp.Text.All(char.IsAsciiDigit)
                ? new(
                    repeats,
                    TimeSpan.Zero,
                    warmUp.As(text => (int)Numbers.Parse(text, "warmup, as a number of runs,", 0, MostWarmUpRuns))
                )
            : new(repeats, warmUp.As(text => Durations.Parse(text, "warmup")), 0);
    }

    /// <summary>Runs that are repeated or warmed up are measurements, so their workload is steady, unless the file <paramref name="saysWhichWorkload"/>.</summary>
    public PlannedCell Apply(PlannedCell planned, bool saysWhichWorkload)
    {
        if (planned.Skipped is not null || planned.Cell.ToRunOptions() is not { } run)
            return planned;
        var cell = planned.Cell with { WarmUp = WarmUp + WarmUpRuns * run.Duration };
        if ((Repeats > 1 || cell.WarmUp > TimeSpan.Zero) && !saysWhichWorkload && planned.Protocol is not RealClass)
            cell = cell with { Values = new Dictionary<string, string[]>(cell.Values) { [Steady] = ["true"] } };
        return planned with { Repeats = Repeats, Cell = cell };
    }
}

namespace Doorway.Experiments;

/// <summary>What <c>repeat</c> and <c>warmup</c> say. A warm-up is given as a time, or as a number of whole runs.</summary>
internal sealed record Repetition(int Repeats, TimeSpan WarmUp, int WarmUpRuns)
{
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

    public PlannedCell Apply(PlannedCell planned) =>
        planned.Skipped is null && planned.Cell.ToRunOptions() is { } run
            ? planned with
            {
                Repeats = Repeats,
                Cell = planned.Cell with { WarmUp = WarmUp + WarmUpRuns * run.Duration },
            }
            : planned;
}

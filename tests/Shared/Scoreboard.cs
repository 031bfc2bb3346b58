namespace Doorway.Testing;

/// <summary>Runs named measurements, and prints each figure beside its target.</summary>
internal sealed class Scoreboard
{
    private int misses;

    /// <summary>Runs those named in <paramref name="args"/>, or all. The exit status is 1 if a target is missed.</summary>
    public static async Task<int> Run(string[] args, Dictionary<string, Func<Scoreboard, Task>> measurements)
    {
        if (args.Except(measurements.Keys).FirstOrDefault() is { } unknown)
        {
            Console.Error.WriteLine($"there is no '{unknown}'; there are {string.Join(", ", measurements.Keys)}");
            return 2;
        }

        var board = new Scoreboard();
        foreach (var name in args.Length > 0 ? args : [.. measurements.Keys])
            await measurements[name](board);
        return board.misses == 0 ? 0 : 1;
    }

    public static double Median(IEnumerable<double> values) =>
        values.Order().ToList() is { Count: > 0 } sorted ? sorted[sorted.Count / 2] : double.NaN;

    public static string Spread(IReadOnlyCollection<double> values, string unit) =>
        values.Count == 0 ? "none" : $"median {Median(values):0.##}{unit}, worst {values.Max():0.##}{unit}";

    public void Score(bool met, string line)
    {
        if (!met)
            misses++;
        Console.WriteLine($"{(met ? "ok  " : "MISS")} {line}");
    }
}

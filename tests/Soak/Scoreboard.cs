namespace Doorway.Soak;

internal sealed class Scoreboard
{
    public int Misses { get; private set; }

    public void Score(bool met, string line)
    {
        if (!met) Misses++;
        Console.WriteLine($"{(met ? "ok  " : "MISS")} {line}");
    }

    public static string Spread(IEnumerable<double> values, string unit)
    {
        var sorted = values.Order().ToList();
        return sorted.Count == 0 ? "none" : $"median {sorted[sorted.Count / 2]:0.##}{unit}, worst {sorted[^1]:0.##}{unit}";
    }
}

namespace Doorway.Benchmarks;

internal static class SimulatorBenchmarks
{
    public static async Task Speed(Scoreboard board)
    {
        foreach (var name in new[] { "bakery", "one-bit", "n-bit-fcfs", "buffer", "mailbox" })
        {
            List<double> rates = [];
            for (var seed = 0; seed < 3; seed++)
            {
                var stats = (await Timed.Doorway($"simulate {name} --threads 1 --duration 4s --seed {seed}")).Stats;
                rates.Add((double)stats["steps"]! / (double)stats["seconds"]!);
            }

            var before = GC.GetTotalAllocatedBytes(precise: true);
            var steps = Simulator.Simulate(BuiltIn.Named(name), options: new() { Threads = 1 }).Stats.Steps!.Value;
            var (rate, bytes) = (Scoreboard.Median(rates), (GC.GetTotalAllocatedBytes(precise: true) - before) / (double)steps);
            board.Score(
                rate >= 10e6,
                $"simulate {name}: {rate / 1e6:F1} million steps a second on one core (target 10), {bytes:F1} bytes allocated a step"
            );
        }
    }
}

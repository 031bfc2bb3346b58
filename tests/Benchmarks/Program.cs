using Doorway.Benchmarks;

// Each figure is measured beside its baseline, in turns, so that a noisy machine affects both alike.
return await Scoreboard.Run(args, new()
{
    ["spin"] = CheckBenchmarks.AgainstSpin,
    ["cores"] = CheckBenchmarks.Cores,
    ["liveness"] = CheckBenchmarks.Liveness,
    ["small"] = CheckBenchmarks.SmallChecks,
    ["simulator"] = SimulatorBenchmarks.Speed,
});

using Doorway.Benchmarks;

if (args is [BareOrleans.Flag])
    return await BareOrleans.StartAndStopThreeSilos();

// Each figure is measured beside its baseline, in turns, so that a noisy machine affects both alike.
return await Scoreboard.Run(
    args,
    new()
    {
        ["spin"] = CheckBenchmarks.AgainstSpin,
        ["spin-messages"] = NetworkBenchmarks.AgainstSpin,
        ["cores"] = CheckBenchmarks.Cores,
        ["liveness"] = CheckBenchmarks.Liveness,
        ["small"] = CheckBenchmarks.SmallChecks,
        ["earlier"] = CheckBenchmarks.AgainstEarlierBuild,
        ["many-processes"] = LargeSearchBenchmarks.ManyProcesses,
        ["tuned-spin"] = LargeSearchBenchmarks.AgainstTunedSpin,
        ["three-processes"] = LargeSearchBenchmarks.ThreeProcesses,
        ["built-ins"] = LargeSearchBenchmarks.BuiltIns,
        ["spread"] = LargeSearchBenchmarks.Spread,
        ["fences"] = FenceBenchmarks.Fences,
        ["tlc"] = PlusCalBenchmarks.AgainstTlc,
        ["porcupine"] = HistoryBenchmarks.AgainstPorcupine,
        ["histories"] = HistoryBenchmarks.Large,
        ["receiver"] = ReceiverBenchmarks.Stream,
        ["edits"] = EditBenchmarks.Edits,
        ["simulator"] = SimulatorBenchmarks.Speed,
        ["monitor"] = MonitorBenchmarks.Alone,
        ["messages"] = ClusterBenchmarks.Messages,
        ["start"] = ClusterBenchmarks.StartToExit,
        ["instances"] = ClusterBenchmarks.Instances,
        ["many-runs"] = ClusterBenchmarks.ManyRuns,
        ["long-runs"] = ClusterBenchmarks.LongRuns,
    }
);

using Doorway.Soak;

// Long series, too slow for the tests.
return await Scoreboard.Run(
    args,
    new()
    {
        ["catch"] = RunSeries.CatchRates,
        ["chance"] = RunSeries.CatchRatesByChance,
        ["hold"] = RunSeries.CorrectProtocolsHold,
        ["crowds"] = RunSeries.CrowdsHold,
        ["skew"] = RunSeries.NoFalseAlarm,
        ["occupancy"] = RunSeries.NoMiss,
        ["shrink"] = RunSeries.Shrinking,
        ["locks"] = SearchSeries.Locks,
        ["mutants"] = SearchSeries.Mutations,
        ["starvation"] = StarvationSeries.Run,
        ["liveness"] = SearchSeries.Liveness,
        ["reductions"] = SearchSeries.Reductions,
        ["locals"] = LocalsSeries.Run,
        ["buffers"] = MemorySeries.AgainstReference,
        ["fences"] = MemorySeries.AgainstAllSubsets,
        ["flushes"] = MemorySeries.OnTheCluster,
        ["fuzz"] = PlusCalSeries.Fuzz,
        ["conformance"] = PlusCalSeries.Conformance,
        ["histories"] = HistorySeries.AgainstReference,
        ["spans"] = HistorySeries.Spans,
        ["exporters"] = HistorySeries.Exporters,
        ["readers"] = HistorySeries.Fuzz,
        ["public-histories"] = HistorySeries.Conformance,
        ["recovery"] = FaultSeries.Recovery,
        ["aims"] = FaultSeries.Aims,
        ["survivors"] = FaultSeries.Survivors,
        ["blocks"] = FaultSeries.Blocks,
        ["faults"] = FaultSeries.Schedules,
        ["operations"] = OperationSeries.Run,
        ["violations"] = ViolationSeries.Run,
        ["endurance"] = FaultSeries.Endurance,
    }
);

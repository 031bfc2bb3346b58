using Doorway.Soak;

// Long series, too slow for the tests.
return await Scoreboard.Run(
    args,
    new()
    {
        ["catch"] = RunSeries.CatchRates,
        ["hold"] = RunSeries.CorrectProtocolsHold,
        ["skew"] = RunSeries.NoFalseAlarm,
        ["occupancy"] = RunSeries.NoMiss,
        ["shrink"] = RunSeries.Shrinking,
        ["mutants"] = SearchSeries.Mutations,
        ["recovery"] = FaultSeries.Recovery,
        ["faults"] = FaultSeries.Schedules,
    }
);

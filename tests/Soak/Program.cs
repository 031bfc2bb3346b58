using Doorway.Soak;

// Long series, too slow for the tests. Name the series to run, or none for all. Exits 1 if one misses its target.
Dictionary<string, Func<Scoreboard, Task>> series = new()
{
    ["catch"] = RunSeries.CatchRates,
    ["hold"] = RunSeries.CorrectProtocolsHold,
    ["skew"] = RunSeries.NoFalseAlarm,
    ["occupancy"] = RunSeries.NoMiss,
};
if (args.Except(series.Keys).FirstOrDefault() is { } unknown)
{
    Console.Error.WriteLine($"unknown series '{unknown}'; there are {string.Join(", ", series.Keys)}");
    return 2;
}

var board = new Scoreboard();
foreach (var name in args.Length > 0 ? args : [.. series.Keys]) await series[name](board);
return board.Misses == 0 ? 0 : 1;

namespace Doorway.Soak;

/// <summary>Real crashes, on silos that are OS processes. Linux only.</summary>
internal static class FaultSeries
{
    public static async Task Recovery(Scoreboard board)
    {
        foreach (
            var (protocol, fault) in new[]
            {
                ("bakery", "kill-silo"),
                ("n-bit-fcfs", "kill-silo"),
                ("bakery", "pause-silo"),
                ("n-bit-fcfs", "pause-silo"),
            }
        )
        {
            List<double> pauses = [];
            for (var seed = 1; seed <= 2; seed++)
            {
                var run = await Tool.Run($"run {protocol} -n 6 --isolate --inject {fault}@2s --duration 12s --seed {seed} --json");
                var reported = run.Json["incidents"]!.AsArray().Count(incident => (bool?)incident!["gap"] == true) == 2;
                pauses.Add(run.Status == 0 && reported ? (double)run.Json["stats"]!["longestPauseSeconds"]! : double.PositiveInfinity);
            }

            board.Score(
                pauses.Max() <= 5,
                $"{protocol} -n 6, {fault}: holds and reports the gaps; "
                    + $"survivors enter again after {string.Join(" and ", pauses.Select(pause => $"{pause:0.0} s"))}"
            );
        }
    }

    /// <summary>The monitor says on its own in which section it last saw a process that has crashed.</summary>
    public static async Task Aims(Scoreboard board)
    {
        const int Runs = 20;
        string[] sections = ["critical", "doorway", "waiting"];
        var landed = 0;
        for (var seed = 0; seed < Runs; seed++)
        {
            var (kind, section) = (seed % 4 == 0 ? "pause-silo" : "kill-silo", sections[seed % sections.Length]);
            var run = await Tool.Run($"run bakery --isolate --inject {kind}@{section}#{3 + seed % 4} --duration 3s --seed {seed} --json");
            var incidents = run.Json["incidents"]?.AsArray() ?? [];
            var (fault, crash) = (
                incidents.FirstOrDefault(each => (string?)each!["kind"] == kind),
                incidents.FirstOrDefault(each => (string?)each!["kind"] == "crash")
            );
            if (run.Status == 0 && (string?)crash?["section"] == section && (int?)crash["process"] == (int?)fault?["process"])
                landed++;
            else
                Console.WriteLine(run);
        }

        board.Score(
            landed == Runs,
            $"a silo is killed or paused in the section of the bakery that was named, and the run holds, in {landed} of {Runs} runs"
        );
    }

    public static async Task Survivors(Scoreboard board)
    {
        var path = Path.GetTempFileName();
        foreach (var protocol in new[] { "mailbox", "handshake", "test-and-set", "buffer", "bakery -n 6 --placement spread" })
        {
            var run = await Tool.Run($"run {protocol} --isolate --durable --inject kill-silo:1@1s --trace {path} --json");
            var replay = await Tool.Run($"replay {path} --json");
            board.Score(
                (run.Status, replay.Status) == (0, 0) && run.Out.Contains("\"crash\"", StringComparison.Ordinal),
                $"{protocol}, durable, with a silo killed: {run.Json["verdict"]} in {run.Json["stats"]!["seconds"]} s; its trace {replay.Json["verdict"]}"
            );
        }

        File.Delete(path);
    }

    /// <summary>Six processes are nearly always in some block, so each crash is likely to strike one.</summary>
    public static async Task Blocks(Scoreboard board)
    {
        const int Runs = 24;
        var bank = Path.Combine(AppContext.BaseDirectory, "Data", "bank.cs");
        var path = Path.GetTempFileName();
        string[] crashes = ["kill-silo", "pause-silo", "kill-silo", "stop-process"];
        var held = 0;
        for (var seed = 0; seed < Runs; seed++)
        {
            var noise = seed % 3 == 0 ? "--inject drop@0s --inject duplicate@0s" : "";
            var arguments =
                $"-n 6 --isolate --durable --delay 0 --duration 3s --seed {seed} {noise} --inject {crashes[seed % crashes.Length]}@{1000 + 50 * seed}ms";
            var run = await Tool.Run($"run {bank} {arguments} --trace {path} --json");
            if (run.Status == 0 && (await Tool.Run($"replay {path}")).Status == 0)
                held++;
            else
                Console.WriteLine($"     {arguments}: {run}");
        }

        File.Delete(path);
        board.Score(
            held == Runs,
            $"atomic blocks under crashes, some with messages dropped and doubled: {held} of {Runs} runs hold, and replay"
        );
    }

    public static async Task Endurance(Scoreboard board)
    {
        using var tool = new Tool("run bakery -n 4 --isolate --durable --restart --inject random@0s --duration 15min --seed 1 --json");
        var (megabytes, mostSilos) = (new List<double>(), 0);
        for (var minute = 0; minute < 14 && Tool.IsAlive(tool.Id); minute++)
        {
            await Task.Delay(TimeSpan.FromMinutes(1));
            megabytes.Add(Tool.IsAlive(tool.Id) ? System.Diagnostics.Process.GetProcessById(tool.Id).WorkingSet64 / 1e6 : double.NaN);
            mostSilos = Math.Max(mostSilos, tool.Children.Count(Tool.IsAlive));
        }

        // Three silos are planned and one may be added. Up to two more may be paused, and not yet know that they are dead.
        var run = await tool.Finish();
        var (early, late) = (Scoreboard.Median(megabytes.Skip(2).Take(3)), Scoreboard.Median(megabytes.TakeLast(3)));
        board.Score(
            run.Status == 0 && late <= early * 1.1 && mostSilos <= 6,
            $"15 minutes of random faults and restarts: {run.Json["verdict"]} {run.Json["reason"]}; {run.Json["stats"]!["operations"]} entries; "
                + $"the tool has {early:F0} MB after 4 minutes, and {late:F0} MB after 13; at most {mostSilos} silo processes"
        );
    }

    public static async Task Schedules(Scoreboard board)
    {
        const int Runs = 200;
        const string EndedEarly = "ended before a later fault";
        string[] protocols =
        [
            "bakery -n 6",
            "n-bit-fcfs -n 4",
            "three-bit -n 4",
            "one-bit -n 5",
            "peterson",
            "mailbox",
            "buffer",
            "handshake",
            "test-and-set",
        ];
        string[] faults =
        [
            "kill-silo",
            "kill-silo",
            "pause-silo",
            "pause-silo",
            "add-silo",
            "partition",
            "drop",
            "duplicate",
            "stop-process",
        ];
        var (verdicts, strays) = (new List<string>(), 0);
        for (var seed = 0; seed < Runs; seed++)
        {
            // Without a survivor there is nothing to judge, so two processes suffer at most one crash, and more at most two.
            var (rng, protocol) = (new Rng(seed), protocols[seed % protocols.Length]);
            var crashes = protocol.Contains("-n ", StringComparison.Ordinal) ? 2 : 1;
            var schedule = Enumerable
                .Range(0, 1 + rng.Below(3))
                .Select(_ => faults[rng.Below(faults.Length)])
                .Where(kind => kind is not ("kill-silo" or "pause-silo" or "stop-process") || crashes-- > 0)
                .Select(kind =>
                    $"--inject {kind}@{500 + rng.Below(2000)}ms{(kind is "pause-silo" or "partition" ? $"+{200 + rng.Below(5000)}ms" : "")}"
                );
            var arguments =
                $"run {protocol} --isolate --durable --seed {seed} --duration 3s "
                + $"--placement {(rng.OneIn(4) ? "spread" : "owner")} {string.Join(' ', schedule)} --json";
            using var tool = new Tool(arguments);
            var (finishing, children) = (tool.Finish(), new HashSet<int>());
            for (; !finishing.IsCompleted; await Task.Delay(300))
                children.UnionWith(tool.Children);
            strays += children.Count(Tool.IsAlive);
            verdicts.Add(
                finishing is { IsCompletedSuccessfully: true, Result.Status: 0 or 1 or 3 }
                    ? (string)finishing.Result.Json["verdict"]!
                    : "hung or failed"
            );

            // An object's survivor may rightly block for good, which ends the run before a later fault.
            if (
                verdicts[^1] == "inconclusive"
                && $"{finishing.Result.Json["reason"]}".EndsWith("before its time", StringComparison.Ordinal)
            )
                verdicts[^1] = EndedEarly;
            if (verdicts[^1] is not ("holds" or EndedEarly))
                Console.WriteLine(
                    $"     {arguments}: {verdicts[^1]}: {(verdicts[^1] == "inconclusive" ? finishing.Result.Json["reason"] : "")}"
                );
        }

        var counts = string.Join(", ", verdicts.CountBy(verdict => verdict).Select(pair => $"{pair.Value} {pair.Key}"));
        board.Score(
            strays == 0
                && verdicts.Count(verdict => verdict is "holds" or EndedEarly) >= Runs * 0.95
                && verdicts.TrueForAll(verdict => verdict is "holds" or "inconclusive" or EndedEarly),
            $"{Runs} seeded fault schedules: {counts}; {strays} stray processes"
        );
    }
}

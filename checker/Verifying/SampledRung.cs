namespace Doorway.Checker;

/// <summary>
/// The last rung of a ladder for step bounds that could not be searched high enough: random executions under bounds far above those of
/// the <paramref name="top"/>. A call that is longer there has only paused in its growth, as one does that copies an array when it is full.
/// </summary>
internal sealed class SampledRung(Rung top, Rescaling rescaling, Budget budget)
{
    private const int Schedules = 12;
    private const int MostSteps = 20_000;

    /// <summary>The first that the protocol accepts is taken. A lower one would show too little.</summary>
    private static readonly int[] Factors = [16, 4];

    /// <summary>Why the calls cannot be taken to have stopped growing, or null if they can.</summary>
    public string? Doubt()
    {
        var higher = Factors.Select(factor => rescaling.Scaled(top.Declaration, factor)).FirstOrDefault(scaled => scaled is not null);
        if (higher is null)
            return $"no bound above its declared steps could be tried{top.Declaration.Limits()}";
        HashSet<CallLength> lengths = [];
        for (var schedule = 0; schedule < Schedules; schedule++)
        {
            budget.RequireTime();
            if (Run(higher, schedule, lengths) is { } tooLong)
                return $"{tooLong}{higher.Limits()}";
        }

        var longer =
            from call in lengths
            let longest = new LongestCall(call.Process, higher.OperationsById[call.Operation].Name)
            where call.Steps > top.Waits.LengthsOf(longest).DefaultIfEmpty().Max()
            orderby call.Steps descending, call.Process, call.Operation
            select longest.DescribeGrowth(0, top.Declaration, (int)call.Steps, higher);
        return longer.FirstOrDefault();
    }

    /// <summary>Adds the lengths of its calls, and says so if one breaks its declared bound.</summary>
    private static string? Run(Declaration declaration, int schedule, HashSet<CallLength> lengths)
    {
        var rng = new Rng(schedule);
        var start = Start.Draw(declaration, rng);
        var execution = new Execution(declaration, start);
        var monitor = new WaitFreedomMonitor(declaration.OperationsById, declaration.Processes) { Lengths = lengths };
        List<Finding> findings = [];
        monitor.Observe(start.Prologue(execution.Processes), findings);

        // Some calls are long only if others keep interfering, and some only if one process gets far ahead.
        var burst = 1 << schedule % 6;
        var process = 0;
        for (var steps = 0; steps < MostSteps && findings.Count == 0 && !execution.Judge.IsOver; steps++)
        {
            if (execution.Processes[process].IsStopped || rng.OneIn(burst))
            {
                var running = Array.FindAll(execution.Processes, each => !each.IsStopped);
                if (running.Length == 0)
                    break;
                process = running[rng.Below(running.Length)].Id;
            }

            monitor.Observe(execution.Step(process, rng), findings);
        }

        return findings.FirstOrDefault()?.Message;
    }
}

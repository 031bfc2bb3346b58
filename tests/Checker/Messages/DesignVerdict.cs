namespace Doorway.Checker.Tests.Messages;

/// <summary>What the reference, the checker and the simulator say of one property of a drawn design, judged alone.</summary>
internal sealed record DesignVerdict(
    DesignDraw Draw,
    string Property,
    Verdict Expected,
    PropertyVerdict Checked,
    PropertyVerdict? Simulated
)
{
    public static readonly string[] Properties =
    [
        Model.Property.Exclusion,
        Model.Property.Fcfs,
        Model.Property.DeadlockFreedom,
        Model.Property.LockoutFreedom,
    ];

    public required bool TracesReplay { get; init; }

    /// <summary>Whether a process can wait while messages go round, in a loop that is fair if the property is violated.</summary>
    public required bool HasMovingLoop { get; init; }

    /// <summary>Where the reference finds too little evidence, the checker may still have enough, but it must not find a violation.</summary>
    public bool IsRight =>
        TracesReplay
        && (Expected == Verdict.Inconclusive ? Checked.Verdict != Verdict.Violated : Checked.Verdict == Expected)
        && (Simulated?.Verdict != Verdict.Violated || Expected == Verdict.Violated);

    /// <summary>Empty if the design is too large for the reference.</summary>
    public static List<DesignVerdict> AllOf(int seed, int mostStates)
    {
        var draw = new DesignDraw(seed);
        if (NaiveNetwork.Search(draw.Design, draw.Scenario, mostStates) is not { } reference)
            return [];
        var protocol = DesignedLock.ClassFor(draw.Design);
        var expected = Properties.ToDictionary(property => property, reference.VerdictOn);

        var moving = Properties.ToDictionary(
            property => property,
            property => reference.HasMovingLoop(property, isFair: expected[property] == Verdict.Violated)
        );

        // A schedule in which nobody enters goes on for thousands of steps, so such designs get only one, and no sample looks for a loop,
        // which it could not prove. A sample ends at its first violation, so the properties that hold have their own.
        var mayStall = expected[Model.Property.DeadlockFreedom] != Verdict.Holds || draw.Design.GivesUp;
        var options = new SimulationOptions
        {
            Seed = seed,
            Schedules = mayStall ? 1 : 20,
            Steps = 150,
            Threads = 1,
        };
        var samples = Properties
            .Where(property => expected[property] != Verdict.Violated || !moving[property])
            .GroupBy(property => expected[property] == Verdict.Violated)
            .Select(alike => Simulator.Simulate(protocol, draw.Scenario with { Properties = [.. alike] }, options))
            .ToList();
        bool Replays(Report report) =>
            report.Verdict != Verdict.Violated || Replayer.Replay(protocol, report.Trace!).Violation?.Message == report.Violation!.Message;
        return
        [
            .. from property in Properties
            let search = Exhaustive.Check(protocol, draw.Scenario with { Properties = [property] }, new() { Threads = 1 })
            let sample = samples.Find(each => each.Properties.ContainsKey(property))
            select new DesignVerdict(draw, property, expected[property], search.Properties[property], sample?.Properties[property])
            {
                TracesReplay = Replays(search) && (sample is null || Replays(sample)),
                HasMovingLoop = moving[property],
            },
        ];
    }

    public override string ToString() =>
        $"seed {Draw.Scenario.Parameters["seed"]}, {Property}: expected {Expected}, replays={TracesReplay}\n    {Checked}\n    {Simulated}\n    "
        + $"{Draw.Scenario.Network} losses={Draw.Scenario.Losses} duplicates={Draw.Scenario.Duplicates} crashes={Draw.Scenario.Crashes} "
        + $"restart={Draw.Scenario.Restart} max-pause={Draw.Scenario.MaxPause}\n    {Draw.Design}";
}

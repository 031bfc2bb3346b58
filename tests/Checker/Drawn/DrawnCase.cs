namespace Doorway.Checker.Tests;

/// <summary>The protocol and the scenario of one seed.</summary>
internal sealed record DrawnCase(int Seed, ProtocolClass Protocol, Scenario Scenario, Quirk[] Quirks)
{
    private static readonly string[] OfLocks =
    [
        Property.Exclusion,
        Property.Fcfs,
        Property.BoundedWaiting,
        Property.DeadlockFreedom,
        Property.LockoutFreedom,
    ];

    private static readonly (ProtocolClass Protocol, string[] Properties)[] Originals =
    [
        (ProtocolClass.Of<DrawnOneBit>(), OfLocks),
        (ProtocolClass.Of<DrawnFilter>(), OfLocks),
        (ProtocolClass.Of<DrawnTicket>(), OfLocks),
        (ProtocolClass.Of<DrawnSwap>(), OfLocks),
        (ProtocolClass.Of<DrawnQueue>(), OfLocks),
        (ProtocolClass.Of<DrawnTurns>(), OfLocks),
        (ProtocolClass.Of<DrawnBakery>(), OfLocks),
        (
            ProtocolClass.Of<DrawnCounter>(),
            [Property.Linearizability, Property.WaitFreedom, Property.DeadlockFreedom, Property.LockoutFreedom]
        ),
        (ProtocolClass.Of<DrawnSlot>(), [Property.Fifo, Property.SlotExclusion, Property.DeadlockFreedom]),
    ];

    public bool IsAlmostSymmetric => Array.Exists(Quirks, quirk => quirk.Process < Scenario.Processes || quirk.Other < Scenario.Processes);

    public static DrawnCase Of(int seed)
    {
        var rng = new Rng(seed);
        T Any<T>(T[] options) => options[rng.Below(options.Length)];
        var (protocol, properties) = Originals[seed % Originals.Length];
        var fault = properties == OfLocks && rng.OneIn(2) ? Any(Enum.GetValues<Fault>()) : Fault.None;
        var n = fault is Fault.None or Fault.Shutdown ? Any([2, 3, 3, 3, 4]) : Any([2, 3]);
        var quirks = Quirk.Draw(seed);
        string[] IfAny(Oddity oddity, string property) => Array.Exists(quirks, quirk => quirk.Oddity == oddity) ? [property] : [];

        // Some of the properties only, as each keeps more steps in sight.
        string[] judged =
        [
            Any(properties),
            .. properties.Where(_ => rng.OneIn(2)),
            .. IfAny(Oddity.AssertsSomeoneIsIdle, Property.Assertions),
            .. IfAny(Oddity.MarksLabel, Tests.Quirks.Reachable),
            .. IfAny(Oddity.SetsGhost, Tests.Quirks.Invariant),
        ];
        var kinds = Enum.GetValues<RegisterKind>();
        var scenario = new Scenario
        {
            Processes = n,
            Fault = fault,
            Parameters = new Dictionary<string, int> { ["seed"] = seed },
            Families = new Dictionary<string, RegisterKind> { ["flag"] = Any(kinds), [Tests.Quirks.Weakened] = Any(kinds) },
            Properties = [.. judged.Distinct().Where(name => fault != Fault.Transient || properties.Contains(name))],
        };
        return new(seed, protocol, scenario, quirks);
    }

    /// <summary>Whether a safety property that is violated in the report holds with two processes.</summary>
    public bool FlawNeedsThree(Report report)
    {
        string[] violated =
        [
            .. report.Properties.Keys.Where(name =>
                BuiltInProperties.All.Any(row => row.Name == name && name != Property.Handoff && row.IsOfPairs(Sharing.Exclusive(2)))
                && report.Properties[name].Verdict == Verdict.Violated
            ),
        ];
        return violated.Length > 0
            && Scenario.Processes > 2
            && ErrorReports
                .Catch(() => Exhaustive.Check(Protocol, Scenario with { Processes = 2, Properties = violated }))
                .Properties.Values.Any(each => each.Verdict == Verdict.Holds);
    }

    public override string ToString() =>
        $"seed {Seed}: {Protocol.About.Name} -n {Scenario.Processes} --fault {Scenario.Fault.Name()} "
        + $"{string.Join(' ', Scenario.Families)} {string.Join(' ', Quirks.AsEnumerable())}";
}

namespace Doorway.Checker.Tests;

/// <summary>What the two engines say of one generated protocol, and what is true of it.</summary>
internal sealed record LocalsVerdict(int Seed, string Kinds, Verdict Truth, Verdict Checked, Verdict Simulated)
{
    private static readonly ProtocolClass Plain = ProtocolClass.Of<LocalsProtocol>();
    private static readonly ProtocolClass WithLayout = ProtocolClass.Of<LayoutProtocol>();

    public bool IsContradiction => (Checked, Simulated) is (Verdict.Holds, Verdict.Violated);

    /// <summary>A simulation may miss a violation.</summary>
    public bool IsRight => Checked == Truth && (Simulated == Truth || Simulated == Verdict.Holds);

    public static LocalsVerdict Of(int number)
    {
        // Every fourth can see layouts. Each class counts its own seeds, so that each meets all its kinds.
        var hasLayout = number % 4 == 3;
        var seed = hasLayout ? number / 4 : number - number / 4;
        var plan = new LocalsPlan(seed, hasLayout ? LocalsPlan.LayoutKinds() : LocalsPlan.PlainKinds());
        var protocol = hasLayout ? WithLayout : Plain;
        var scenario = new Scenario { Parameters = new Dictionary<string, int> { ["seed"] = seed } };
        return new(
            seed,
            $"{protocol.Name}: {string.Join(" and ", plan.Kinds.Select(kind => kind.Method.Name))}",
            plan.IsViolated() ? Verdict.Violated : Verdict.Holds,
            Exhaustive.Check(protocol, scenario).Verdict,
            Simulator.Simulate(protocol, scenario, new() { Seed = number, Schedules = 100 }).Verdict
        );
    }
}

namespace Doorway.Checker.Tests;

/// <summary>Whether <c>check</c> gives a generated lock the reference's verdicts, and as short a way to break exclusion.</summary>
internal sealed record LockComparison(int Seed, RegisterKind Kind, bool IsRight, Report Report)
{
    public static LockComparison Of(int seed, RegisterKind kind)
    {
        var reference = new ReferenceSearch(Script.Pair(seed), kind);
        var scenario = new Scenario
        {
            Registers = kind,
            Parameters = new Dictionary<string, int> { ["seed"] = seed },
        };
        var report = Exhaustive.Check<GeneratedLock>(scenario);
        var shortest = Exhaustive.Check<GeneratedLock>(scenario with { Properties = [Property.Exclusion] }).Trace?.Steps.Count();
        var hasSameVerdicts = reference.Verdicts.SequenceEqual(report.Properties.Values.Select(each => each.Verdict));
        return new(seed, kind, hasSameVerdicts && shortest == reference.StepsToBreakExclusion, report);
    }

    public override string ToString() => $"seed {Seed} on {Kind.Name()} registers: {Report.ToJson()}";
}

namespace Doorway.Checker.Tests;

public class MutationTests
{
    [Fact]
    public void Check_agrees_with_the_reference_on_mutants_and_simulate_never_contradicts_it()
    {
        var judgements = Enumerable.Range(0, 30).Append(660).SelectMany(Mutants.Judge).ToList();
        Assert.DoesNotContain(judgements, each => !each.IsRight);
        Assert.Contains(judgements, each => each is { HasCounter: true, Truth: Verdict.Violated, Checked: Verdict.Inconclusive });
        Assert.Contains(judgements, each => each is { HasCounter: true, Property: Property.LockoutFreedom, Checked: Verdict.Holds });
        Assert.Contains(judgements, each => each.Simulated == Verdict.Violated);
    }
}

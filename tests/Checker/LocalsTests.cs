namespace Doorway.Checker.Tests;

/// <summary>The soak series <c>locals</c> does the same on many more protocols.</summary>
public class LocalsTests
{
    [Fact]
    public void Simulate_never_contradicts_check_on_generated_locals()
    {
        var verdicts = Enumerable.Range(0, 40).Select(LocalsVerdict.Of).ToList();
        Assert.Empty(verdicts.FindAll(each => !each.IsRight));
        Assert.Equal([Verdict.Holds, Verdict.Violated], verdicts.Select(each => each.Simulated).Distinct().Order());
    }
}

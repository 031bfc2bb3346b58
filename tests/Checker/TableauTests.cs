namespace Doorway.Checker.Tests;

/// <summary>Each branch is spelled as its node, its atoms and its next node, with a star if it leaves an eventuality unfulfilled.</summary>
[Quick]
public class TableauTests
{
    private static readonly Temporal P = Temporal.Of((StateTest)(_ => true));
    private static readonly Temporal Q = Temporal.Of((StateTest)(_ => false));

    [Fact]
    public void Always_asks_for_its_atom_for_ever() => Assert.Equal(["0 -p-> 0"], Branches(new(TemporalKind.Always, P)));

    [Fact]
    public void Eventually_either_waits_or_is_fulfilled_and_then_asks_for_nothing() =>
        Assert.Equal(["0 --> 0*", "0 -p-> 1", "1 --> 1"], Branches(new(TemporalKind.Eventually, P)));

    [Fact]
    public void Again_and_again_can_leave_its_eventuality_unfulfilled_only_by_a_starred_branch() =>
        Assert.Equal(["0 --> 1*", "0 -p-> 0", "1 --> 1*", "1 -p-> 0"], Branches(P.Again()));

    [Fact]
    public void A_disjunction_branches_and_a_conjunction_does_not()
    {
        Assert.Equal(["0 -p-> 1", "0 -q-> 1", "1 --> 1"], Branches(new(TemporalKind.Any, P, Q)));
        Assert.Equal(["0 -pq-> 1", "1 --> 1"], Branches(new(TemporalKind.All, P, Q)));
    }

    [Fact]
    public void Too_many_eventualities_meet_a_limit() =>
        Assert.Throws<LimitException>(() => new Tableau(new(TemporalKind.All, [.. Enumerable.Range(0, 65).Select(_ => P.Again())])));

    private static IEnumerable<string> Branches(Temporal formula) =>
        new Tableau(formula)
            .Branches.SelectMany((branches, node) => branches.Select(branch => Spelled(node, branch)))
            .Order(StringComparer.Ordinal);

    private static string Spelled(int node, Tableau.Branch branch)
    {
        var (atoms, next, unfulfilled) = branch;
        return $"{node} -{string.Concat(atoms.Select(atom => atom == P ? "p" : "q").Order())}-> {next}{(unfulfilled == default ? "" : "*")}";
    }
}

namespace Doorway.Model.Tests;

[Quick]
public class LockHistoryTests
{
    private const string Overtaking =
        "0 does acquire @0; 1 invoke acquire @1; 2 invoke acquire @60; 0 does release @70; 2 ok @71; 2 does release @72; 1 ok @73";

    // The verdicts are those of exclusion and of linearizability, by their first letters.
    [Theory]
    [InlineData("", "0 does acquire; 0 does release; 1 does acquire; 1 does release", "hh")]
    [InlineData("", "0 does acquire; 1 does acquire; 0 does release", "vv")]
    [InlineData("", "0 does acquire; 0 does release; 0 does acquire", "ii")]
    [InlineData("", "0 does acquire; 1 does acquire; 1 does release", "hh")]
    [InlineData("", "0 does acquire; 1 does acquire; 1 does release; 0 does acquire; 0 does release", "hh")]
    [InlineData(" reentrant=true", "0 does acquire; 0 does acquire; 0 does release; 1 does acquire; 1 does release; 0 does release", "vv")]
    [InlineData(" reentrant=true", "0 does acquire; 0 does acquire; 0 does release; 0 does release; 1 does acquire", "hh")]
    [InlineData("", "0 does acquire; 0 invoke release; 0 info; 1 does acquire", "hh")]
    [InlineData("", "0 does acquire; 0 invoke release; 0 fail; 1 does acquire", "hv")]
    [InlineData("", "0 does acquire; 0 does release; 1 does acquire; 0 does release", "hv")]
    [InlineData("", "2 does acquire; 2 does release; 0 invoke acquire; 0 info; 1 does acquire; 0 does release; 1 does release", "hv")]
    [InlineData("", "0 does acquire +shared; 1 does acquire +shared; 0 does release; 1 does release; 2 does acquire", "hh")]
    [InlineData("", "0 does acquire +shared; 1 does acquire +shared; 0 does release", "ii")]
    [InlineData(" most-inside=2", "0 does acquire; 1 does acquire; 0 does release; 2 does acquire; 1 does release", "hh")]
    [InlineData(" most-inside=2", "0 does acquire; 1 does acquire; 2 does acquire; 0 does release; 1 does release", "vv")]
    [InlineData(" skew=5ms", "0 does acquire @0; 1 does acquire @10; 0 does release @15; 1 does release @30", "hh")]
    [InlineData(" skew=5ms", "0 does acquire @0; 1 does acquire @10; 0 does release @16; 1 does release @30", "vv")]
    [InlineData(" reentrant=true", "0 does acquire; 0 does acquire; 1 does acquire; 1 does release; 0 does release", "vv")]
    [InlineData(" reentrant=true", "0 does acquire; 1 does acquire; 1 does release; 0 does acquire; 0 does release", "vv")]
    [InlineData(" reentrant=true", "0 does acquire; 0 does acquire; 0 does release; 1 does acquire; 1 does release", "hh")]
    [InlineData(
        " reentrant=true",
        "0 does acquire; 0 invoke release; 0 info; 1 does acquire; 1 does release; 0 does acquire; 0 does release; 0 does release",
        "hi"
    )]
    [InlineData("", "0 does acquire; 1 does acquire; 1 does release; 0 invoke acquire; 0 info; 0 does release", "hh")]
    [InlineData(
        " most-inside=2",
        "0 does acquire /s; 1 does acquire /s; 0 does release /s; 1 does release /s; 2 does acquire /s; 0 does acquire +shared /rw",
        "ii"
    )]
    public void Only_holders_who_are_surely_inside_conflict(string options, string history, string verdicts)
    {
        var properties = Written.Judge($"as=lock{options}", history).Properties;
        Assert.Equal(
            verdicts,
            $"{properties[Property.Exclusion].Verdict.Name()[0]}{properties[Property.Linearizability].Verdict.Name()[0]}"
        );
    }

    [Theory]
    [InlineData("0 does acquire 1; 0 does release; 1 does acquire 2", Verdict.Holds)]
    [InlineData("0 does acquire 2; 0 does release; 1 does acquire 1", Verdict.Violated)]
    [InlineData("1 invoke acquire; 0 does acquire 2; 0 does release; 1 ok acquire 1", Verdict.Holds)]
    [InlineData("1 invoke acquire; 0 does acquire 2; 0 does release; 1 ok acquire 2", Verdict.Violated)]
    [InlineData("0 does acquire 1; 0 does release; 1 does acquire 7; 1 does release; 0 does acquire 2.5", Verdict.Inconclusive)]
    public void Tokens_rise_from_one_acquire_to_any_that_is_called_later(string history, Verdict verdict) =>
        Assert.Equal(verdict, Written.Judge("as=lock", history).Properties[Property.TokenOrder].Verdict);

    [Theory]
    [InlineData("", Overtaking, Verdict.NotJudged)]
    [InlineData(" doorway-within=50ms", Overtaking, Verdict.Violated)]
    [InlineData(" doorway-within=60ms", Overtaking, Verdict.Holds)]
    [InlineData(
        "",
        "0 does acquire; 1 invoke acquire; 1 queued; 2 invoke acquire; 0 does release; 2 ok; 2 does release; 1 ok",
        Verdict.Violated
    )]
    [InlineData(
        "",
        "0 does acquire; 1 invoke acquire; 1 queued; 2 invoke acquire; 0 does release; 2 queued; 2 ok; 2 does release; 1 fail",
        Verdict.Holds
    )]
    [InlineData("", "2 invoke acquire; 2 queued; 2 fail; 0 does acquire; 0 does release; 1 does acquire", Verdict.Inconclusive)]
    public void Only_an_acquire_that_has_taken_its_place_and_succeeds_can_be_overtaken(string options, string history, Verdict verdict) =>
        Assert.Equal(verdict, Written.Judge($"as=lock{options}", history).Properties[Property.Fcfs].Verdict);

    [Fact]
    public void Overtaking_is_measured_where_it_is_not_judged() =>
        Assert.Equal(1, Written.Judge("as=lock", Overtaking).Stats.WorstOvertaking);

    [Fact]
    public void A_violation_says_by_how_much_clocks_would_have_to_differ()
    {
        var report = Written.Judge("as=lock skew=1ms", "0 does acquire @0; 0 does release @18 | 0 does acquire @10; 0 does release @30");
        Assert.Equal(0.008, report.Violation!.ExcusingSkewSeconds);
        Assert.Equal(["h0", "h1", "h0", "h1"], report.Violation.Calls!.Select(call => call.File));
    }

    [Theory]
    [InlineData(
        "0 does acquire 1; 1 invoke acquire; 1 queued; 0 invoke release; 0 fail; 0 does acquire 1; 0 does release; 0 does release; 1 ok acquire 2"
    )]
    [InlineData(
        "0 does acquire 1; 1 invoke acquire; 1 queued; 0 invoke release; 0 info; 0 does acquire 1; 0 does release; 0 does release; 1 ok acquire 2"
    )]
    [InlineData("0 invoke acquire; 0 info; 1 invoke acquire; 1 queued; 0 does acquire 1; 0 does release; 0 does release; 1 ok acquire 2")]
    public void An_acquire_that_may_be_nested_need_neither_queue_nor_have_a_new_token(string brief) =>
        Assert.Null(Written.Judge("as=lock reentrant=true", brief).Violation);

    [Fact]
    public void A_nested_release_that_failed_leaves_the_order_in_doubt() =>
        Assert.Equal(
            Verdict.Inconclusive,
            Written
                .Judge("as=lock reentrant=true", "0 does acquire; 0 does acquire; 0 invoke release; 0 fail; 0 does release; 1 does acquire")
                .Properties[Property.Linearizability]
                .Verdict
        );
}

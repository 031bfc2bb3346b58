namespace Doorway.Model.Tests;

/// <summary>The histories of objects. The soak series <c>histories</c> has more seeds.</summary>
public class ObjectHistoryTests
{
    [Fact]
    public void Every_model_agrees_with_a_reference_that_tries_all_orders()
    {
        var verdicts = Enumerable.Range(0, 800).SelectMany(HistoryComparison.Of).ToList();
        Assert.DoesNotContain(verdicts, each => !each.IsRight);
        Assert.All(verdicts.GroupBy(each => (each.History.Model, each.Property)), alike =>
            Assert.Superset(new HashSet<Verdict> { Verdict.Holds, Verdict.Violated }, alike.Select(each => each.Judged.Verdict).ToHashSet())
        );
    }

    [Theory]
    [InlineData("as=register", "0 does write 1; 1 does read 1", Verdict.Holds)]
    [InlineData("as=register", "0 does write 1; 1 does read", Verdict.Violated)]
    [InlineData("as=register", "0 does write 1; 1 does write 2", Verdict.Inconclusive)]
    [InlineData("as=register", "0 invoke write 1; 0 fail; 1 does read 1", Verdict.Violated)]
    [InlineData("as=register", "0 invoke write 1; 0 info; 1 does read; 1 does read 1", Verdict.Holds)]
    [InlineData("as=register", "0 invoke write 1; 1 does read 1; 1 does write 2; 1 does read 1", Verdict.Violated)]
    [InlineData("as=register", "0 does write 1 /a; 1 does read /b", Verdict.Holds)]
    [InlineData("as=register initial=5", "0 does read 5.0", Verdict.Holds)]
    [InlineData("as=register skew=5ms", "0 does write 1 @0; 1 does read @5", Verdict.Holds)]
    [InlineData("as=register skew=5ms", "0 does write 1 @0; 1 does read @6", Verdict.Violated)]
    [InlineData("as=register skew=5ms", "0 does write 1 @0; 0 does read @1", Verdict.Violated)]
    [InlineData("as=register skew=5ms", "0 does write 1 @0 | 0 does read @1", Verdict.Holds)]
    [InlineData("as=register", "0 does write 1 @0 | 0 does read @1", Verdict.Violated)]
    [InlineData("as=cas-register", "0 does write 1; 0 invoke cas [2,3]; 0 ok cas false; 1 does read 1", Verdict.Holds)]
    [InlineData("as=cas-register", "0 does write 1; 0 invoke cas [1,3]; 0 ok cas false", Verdict.Violated)]
    [InlineData("as=cas-register", "0 does write [\"a\",1]; 0 invoke read [\"b\",null]; 0 ok read [\"b\",null]", Verdict.Holds)]
    [InlineData("as=queue initial=[7]", "0 does enqueue 1; 1 does dequeue 1", Verdict.Violated)]
    [InlineData("as=set", "0 does add 1; 0 does add 2; 1 does read [2,1]", Verdict.Holds)]
    [InlineData("as=set", "0 does add 1; 1 does read [1,1]", Verdict.Violated)]
    [InlineData("as=register", "0 invoke write; 0 info write 5; 1 does read 5", Verdict.Holds)]
    [InlineData("as=register", "0 invoke write; 0 ok write true; 1 does read true", Verdict.Holds)]
    [InlineData("as=queue", "0 does enqueue [1,7]; 0 does enqueue [2,8]; 1 invoke dequeue [2,null]; 1 ok dequeue [2,8]", Verdict.Holds)]
    public void The_words_mean_what_the_manual_says(string options, string history, Verdict verdict) =>
        Assert.Equal(verdict, Written.Judge(options, history).Verdict);

    [Fact]
    public void A_violation_names_its_calls_with_their_lines_and_what_the_object_could_have_held()
    {
        var violation = Written
            .Judge("as=register", "0 does write 1 /k; 2 does write 7 /other; 0 does write 2 /k; 1 does read 1 /k")
            .Violation!;
        Assert.Equal([(1, 2), (5, 6), (7, 8)], violation.Calls!.Select(call => (call.Line!.Value, call.EndLine!.Value)));
        Assert.Equal(("k", "2"), (violation.Key, Assert.Single(violation.CouldHaveHeld!)));
        Assert.Equal("read() returned 1", violation.Calls![^1].Text);
    }

    [Theory]
    [InlineData("cas-register", 5, 0.02)]
    [InlineData("kv", 20, 0.01)]
    [InlineData("queue", 12, 0.01)]
    [InlineData("stack", 12, 0.0)]
    public void Many_clients_with_timeouts_are_judged_both_ways(string model, int clients, double timeouts)
    {
        var options = model == "stack" ? new() { Specification = ProtocolClass.Of<StackSpecification>() } : Written.Options($"as={model}");
        Report Judge(bool isSpoilt)
        {
            var lines = new LargeHistory(model, clients, 1500) { Timeouts = timeouts, IsSpoilt = isSpoilt }.Lines();
            return HistoryJudge.Judge([DrawnHistory.SourceOf(string.Join('\n', lines))], options, keepsOrders: false, default).Report;
        }

        Assert.Equal(Verdict.Holds, Judge(isSpoilt: false).Verdict);
        Assert.Contains(Judge(isSpoilt: true).Violation!.Calls!, call => call is { Role: "no order explains this", Line: > 2600 });
    }

    [Fact]
    public void A_search_that_meets_its_limit_is_inconclusive()
    {
        var lines = new LargeHistory("stack", 12, 1500).Lines();
        var options = new HistoryOptions { Specification = ProtocolClass.Of<TaggingStack>(), MaxMemory = 1 << 20 };
        var report = HistoryJudge.Judge([DrawnHistory.SourceOf(string.Join('\n', lines))], options, keepsOrders: false, default).Report;
        Assert.Equal(Verdict.Inconclusive, report.Verdict);
        Assert.Contains("--max-memory", report.Reason);
    }

    // Its state counts the pops, so it is no container, and only the search can judge it.
    [Protocol("tagging-stack")]
    private sealed class TaggingStack : ObjectSpecification
    {
        public TaggingStack(Setup setup)
            : base(setup)
        {
            var stack = setup.Specify((Items: System.Collections.Immutable.ImmutableStack<int>.Empty, Pops: 0));
            stack.Command("push", Any<int>(), (now, _, item) => (now.Items.Push(item), now.Pops));
            stack.Function("pop", Any<int?>(), (now, _) =>
                now.Items.IsEmpty ? (now, null) : ((now.Items.Pop(), now.Pops + 1), now.Items.Peek())
            );
        }
    }
}

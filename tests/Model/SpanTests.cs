namespace Doorway.Model.Tests;

/// <summary>A lock's spans, as they come. The soak series <c>spans</c> has more seeds.</summary>
[Quick]
public class SpanTests
{
    private const ulong Epoch = 1_700_000_000_000_000_000;
    private const ulong Millisecond = 1_000_000;

    [Fact]
    public void Dropping_doubling_and_delaying_make_no_violation_and_hide_none_between_spans_that_came()
    {
        var verdicts = Enumerable.Range(0, 60).Select(seed => new DrawnSpans(seed).Judge(intruder: false).Verdict);
        Assert.Equal([Verdict.Holds, Verdict.Inconclusive], verdicts.Distinct().OrderBy(verdict => verdict != Verdict.Holds));
        Assert.All(Enumerable.Range(0, 60), seed =>
            Assert.Equal(Verdict.Violated, new DrawnSpans(seed).Judge(intruder: true).Properties[Property.Exclusion].Verdict)
        );
    }

    [Theory]
    [InlineData("b", null, 30, Verdict.Inconclusive)]
    [InlineData("b", null, 10, Verdict.Inconclusive)]
    [InlineData("b", "9ms", 10, Verdict.Violated)]
    [InlineData("b", "10ms", 10, Verdict.Holds)]
    [InlineData("a", null, 10, Verdict.Violated)]
    [InlineData("a", "1s", 10, Verdict.Violated)]
    [InlineData("a", null, 20, Verdict.Holds)]
    public void Between_hosts_it_takes_a_skew(string host, string? skew, int start, Verdict verdict)
    {
        var report = Judge(skew is null ? new() : Written.Options($"skew={skew}"), Held(1, 0, 20), Held(2, start, 50, host));
        Assert.Equal(verdict, report.Properties[Property.Exclusion].Verdict);
        Assert.Equal(verdict == Verdict.Violated ? 0.01 : null, report.Violation?.ExcusingSkewSeconds);
    }

    [Fact]
    public void A_descendant_is_excused_and_is_in_doubt_while_a_span_between_is_missing()
    {
        var (outer, between, inner) = (
            Held(1, 0, 20),
            Held(2, 1, 19) with
            {
                Role = SpanRole.Other,
                TraceId = 1,
                ParentId = 1,
            },
            Held(3, 2, 18) with
            {
                TraceId = 1,
                ParentId = 2,
            }
        );
        Verdict Of(params ReceivedSpan[] spans) => Judge(new(), [.. spans, Held(9, 30, 40)]).Properties[Property.Exclusion].Verdict;
        Assert.Equal(Verdict.Holds, Of(inner, outer, between));
        Assert.Equal(Verdict.Inconclusive, Of(inner, outer));
        Assert.Equal(Verdict.Violated, Of(inner, outer, between with { ParentId = 0 }));
        Assert.Equal(Verdict.Violated, Of(inner, outer with { ParentId = 2 }));
    }

    [Fact]
    public void A_repeat_is_dropped_and_one_hold_shows_nothing()
    {
        var report = Judge(new(), Held(1, 0, 20), Held(1, 0, 20));
        Assert.Equal((Verdict.Inconclusive, 1, 1), (report.Verdict, report.Stats.Operations, report.Stats.RepeatedSpans));
    }

    [Fact]
    public void A_span_that_comes_after_the_window_is_counted_and_its_token_is_still_compared()
    {
        var report = Judge(new(), Held(1, 0, 10) with { Token = "5" }, Held(2, 5000, 5010), Held(3, 20, 30) with { Token = "4" });
        Assert.Equal((Property.TokenOrder, 1), (report.Violation!.Property, report.Stats.LateSpans));
        Assert.Contains("1 span came too late for the window of 1s", report.Properties[Property.Exclusion].Detail);
    }

    [Theory]
    [InlineData(false, Verdict.Violated)]
    [InlineData(true, Verdict.Inconclusive)]
    public void A_waiter_is_overtaken_only_if_it_got_the_lock(bool timesOut, Verdict verdict)
    {
        var first = Held(1, 0, 50) with { Role = SpanRole.Waiting, Queued = Epoch + Millisecond, IsError = timesOut };
        var second = Held(2, 10, 20) with { Role = SpanRole.Waiting, Queued = Epoch + 11 * Millisecond };
        var report = Judge(new(), second, Held(12, 21, 30) with { TraceId = 2 }, first, Held(11, 51, 60) with { TraceId = 1 });
        Assert.Equal(verdict, report.Properties[Property.Fcfs].Verdict);
    }

    [Theory]
    [InlineData(48, 49, 60, 71)] // The first gave up as the second entered.
    [InlineData(20, 70, 80, 51)] // The second gave up early, and entered after the first.
    public void A_wait_that_gave_up_without_an_error_makes_no_violation_when_the_next_try_is_lost(
        int secondWaitsUntil,
        int secondEnters,
        int secondLeaves,
        int firstEnters
    )
    {
        var first = Held(1, 0, 50) with { Role = SpanRole.Waiting, Queued = Epoch + Millisecond, ParentId = 21 };
        var second = Held(2, 10, secondWaitsUntil) with { Role = SpanRole.Waiting, Queued = Epoch + 11 * Millisecond, ParentId = 22 };
        var report = Judge(
            new(),
            Held(21, 0, 100) with
            {
                Role = SpanRole.Other,
                TraceId = 1,
            },
            Held(22, 0, 100) with
            {
                Role = SpanRole.Other,
                TraceId = 2,
            },
            first,
            second,
            Held(11, firstEnters, firstEnters + 9) with
            {
                TraceId = 1,
                ParentId = 21,
            },
            Held(12, secondEnters, secondLeaves) with
            {
                TraceId = 2,
                ParentId = 22,
            }
        );
        Assert.Equal(Verdict.Inconclusive, report.Properties[Property.Fcfs].Verdict);
        Assert.Contains("may have given up", report.Properties[Property.Fcfs].Detail);
    }

    [Fact]
    public void Among_threads_that_give_up_a_fair_lock_is_never_blamed_and_an_unfair_one_is()
    {
        var seeds = Enumerable.Range(0, 60).ToList();
        Assert.All(seeds, seed => Assert.Equal(Verdict.Holds, ImpatientSpans.Judge(seed, drops: 0, marksErrors: true).Verdict));
        Assert.All(seeds, seed => Assert.Null(ImpatientSpans.Judge(seed, drops: 0.3, marksErrors: seed % 2 == 0).Violation));
        Assert.All(seeds, seed =>
            Assert.Equal(Property.Fcfs, ImpatientSpans.Judge(seed, drops: 0, marksErrors: true, barges: true).Violation?.Property)
        );
    }

    [Fact]
    public void One_who_passes_a_waiter_into_the_last_place_of_a_semaphore_leaves_fcfs_in_doubt()
    {
        static ReceivedSpan[] Caller(int id, int calls, int enters, int leaves) =>
            [
                Held(id, calls, enters) with
                {
                    Role = SpanRole.Waiting,
                    Queued = Epoch + (ulong)(calls + 1) * Millisecond,
                    Mode = "shared",
                },
                Held(10 + id, enters + 1, leaves) with
                {
                    TraceId = (ulong)id,
                    Mode = "shared",
                },
            ];
        var report = Judge(new() { MostInside = 2 }, [.. Caller(3, 20, 22, 30), .. Caller(2, 10, 60, 70), .. Caller(1, 0, 2, 100)]);
        Assert.Contains("may have overtaken", report.Properties[Property.Fcfs].Detail);
    }

    [Fact]
    public void Spans_beyond_the_limit_on_keys_are_refused_and_then_nothing_holds()
    {
        var report = Judge(
            new(),
            [Held(1, 0, 10), Held(2, 20, 30), .. Enumerable.Range(3, 4).Select(k => Held(k, 0, 10) with { Key = $"k{k}" })]
        );
        Assert.Equal((Verdict.Inconclusive, 1), (report.Verdict, report.Stats.RefusedSpans));
        Assert.Contains("--max-keys", report.Reason);
    }

    [Fact]
    public void A_hold_that_is_longer_than_the_window_still_meets_one_of_its_time() =>
        Assert.Equal(
            Property.Exclusion,
            Judge(new(), Held(1, 100, 200), Held(2, 2900, 3000) with { Key = "other" }, Held(3, 0, 3100)).Violation!.Property
        );

    [Fact]
    public void A_token_that_falls_is_wrong_even_below_its_own_ancestor() =>
        Assert.Equal(
            Property.TokenOrder,
            Judge(
                new(),
                Held(1, 0, 10) with
                {
                    Token = "5",
                },
                Held(2, 20, 30) with
                {
                    Token = "9",
                },
                Held(3, 40, 50) with
                {
                    Token = "3",
                    TraceId = 2,
                    ParentId = 2,
                }
            ).Violation!.Property
        );

    [Fact]
    public void A_descendant_is_no_further_holder_of_a_semaphore()
    {
        ReceivedSpan[] spans = [Held(2, 10, 50) with { TraceId = 1, ParentId = 1 }, Held(1, 0, 100), Held(4, 20, 210), Held(5, 300, 310)];
        Verdict Of(ReceivedSpan[] some) =>
            Judge(new() { MostInside = 2 }, [.. some.Select(span => span with { Mode = "shared" })]).Properties[Property.Exclusion].Verdict;
        Assert.Equal((Verdict.Inconclusive, Verdict.Holds), (Of(spans[..3]), Of(spans)));
    }

    private static ReceivedSpan Held(int id, int start, int end, string host = "a") =>
        new(
            new($"p{id % 10}", host, "", null),
            SpanRole.Held,
            (ulong)id,
            (ulong)id,
            0,
            Epoch + (ulong)start * Millisecond,
            Epoch + (ulong)end * Millisecond
        )
        {
            Key = "k",
        };

    private static Report Judge(HistoryOptions options, params ReceivedSpan[] spans)
    {
        var judge = new SpanJudge(new(DrawnSpans.Names, options) { Window = TimeSpan.FromSeconds(1), MostKeys = 4 }, TimeProvider.System);
        foreach (var span in spans)
        {
            judge.Add(span);
            judge.Judge();
        }

        return judge.Report();
    }
}

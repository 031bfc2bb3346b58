using CsCheck;

namespace Doorway.Model.Tests;

/// <summary>Histories of plain values, with no protocol, declaration, domain or event behind them.</summary>
public class HistoryCheckerTests
{
    private const int Callers = 100;

    [Fact]
    public void A_hundred_overlapping_calls_are_put_in_the_one_order_that_fits() => Assert.Null(JudgeChain(flawed: false));

    [Fact]
    public void Among_a_hundred_callers_a_value_that_is_taken_twice_is_a_violation()
    {
        var failure = JudgeChain(flawed: true);
        Assert.NotNull(failure);
        Assert.Equal(
            (HistoryFailureKind.NoOrder, 2, "value 2", "value 3", 1002L),
            (failure.Kind, failure.Caller, failure.Call, failure.Result, failure.Mark)
        );
    }

    [Fact]
    public void A_wrong_return_is_told_what_it_could_have_been()
    {
        var checker = new HistoryChecker<string, string, string>(new Swapping(), Callers, mostExplanations: 1000);
        checker.Call(99, "a");
        checker.Call(70, "b");
        var failure = checker.Return(70, "c");
        Assert.Equal(HistoryFailureKind.NoExplanation, failure?.Kind);
        Assert.Equal(["", "a"], failure!.Allowed.Order());
    }

    // With room for one explanation, the search for an order takes over as soon as calls overlap.
    [Theory]
    [InlineData(1, false)]
    [InlineData(1, true)]
    [InlineData(1000, false)]
    public void Agrees_with_trying_every_order_whatever_the_hints(int mostExplanations, bool givesHints)
    {
        int[] callers = [0, 64, 65, 128];
        using var outcomes = new BothOutcomes();
        Gen.Select(Gen.Int[0, 3], Gen.Int[0, 2].Select(length => new string('a', length)), Gen.Enum<AccessHint>())
            .Array[1, 14]
            .ForAll(2000, moves =>
            {
                var checker = new HistoryChecker<string, string, string>(new Swapping(), callers[^1] + 1, mostExplanations);
                List<Swap> swaps = [];
                HistoryFailure<string, string>? failure = null;
                foreach (var (time, (who, value, hint)) in moves.Index())
                {
                    var open = swaps.FindIndex(swap => swap.Caller == who && swap.Result is null);
                    if (open < 0)
                    {
                        swaps.Add(new(who, value, time));
                        checker.Call(callers[who], value);
                    }
                    else
                    {
                        swaps[open] = swaps[open] with { End = time, Result = value };
                        failure ??= checker.Return(callers[who], value);
                    }

                    if (givesHints)
                        checker.Hint(callers[time % callers.Length], hint);
                }

                failure ??= checker.Finish();
                Assert.True(failure?.Kind is null or HistoryFailureKind.NoExplanation or HistoryFailureKind.NoOrder);
                outcomes.Agree(CanOrder(swaps, "") ? -1 : 0, failure is null ? -1 : 0);
            });
    }

    // All call at once, and the last to return took effect first. In the flawed history, callers 1 and 2 both get the value of caller 3.
    private static HistoryFailure<string, string>? JudgeChain(bool flawed)
    {
        var checker = new HistoryChecker<string, string, string>(new Swapping(), Callers, mostExplanations: 1000);
        for (var caller = 0; caller < Callers; caller++)
            checker.Call(caller, $"value {caller}");
        for (var caller = 0; caller < Callers; caller++)
        {
            var before = flawed && caller == 1 ? 3 : caller + 1;
            if (checker.Return(caller, before == Callers ? "" : $"value {before}", mark: 1000 + caller) is { } failure)
                return failure;
        }

        return checker.Finish();
    }

    private static bool CanOrder(List<Swap> left, string held) =>
        left.TrueForAll(swap => swap.Result is null)
        || left.Exists(first =>
            left.TrueForAll(other => other.End > first.Begin)
            && (first.Result ?? held) == held
            && CanOrder(left.FindAll(other => other != first), first.Value)
        );

    private sealed record Swap(int Caller, string Value, int Begin, int End = int.MaxValue, string? Result = null);

    /// <summary>A register whose one operation writes a text, and returns the one before. It begins empty.</summary>
    private sealed class Swapping() : SequentialSpecification<string, string, string>("", StringComparer.Ordinal)
    {
        public override Exception? Apply(string state, int caller, string call, List<(string Next, string Result)> outcomes)
        {
            outcomes.Clear();
            outcomes.Add((call, state));
            return null;
        }
    }
}

namespace Doorway.Model;

/// <summary>
/// Explains why a search has found no order. It names the first call that no order gets past, what the object could have held while that
/// was open, and the calls that made it so.
/// </summary>
internal static class Counterexample
{
    private const int MostStates = 4;
    private const int MostPositions = 200;
    private const int MostCalls = 8;

    public static Violation Of(History history, ObjectModel model, CallOrder order, OrderSearch search)
    {
        var culprit = order.Due(search.Furthest);
        var positions = search
            .WhereReady(culprit)
            .DistinctBy(position => position.State)
            .Where(position => !Fits(model, position.State, culprit));
        var met = positions.Take(MostPositions).ToList();
        var orders = met.Take(MostStates).Select(position => (position.State, search.OrderTo(position.Number).Steps)).ToList();
        var held = orders.Select(each => model.Show(each.State, each.Steps)).Distinct().ToList();
        var cited = model
            .BearingOn(culprit, met.ConvertAll(position => position.State))
            .Concat(orders.SelectMany(each => Causes(model, order, culprit, each.Steps)))
            .OrderBy(each => each.Role == "")
            .Prepend((Call: culprit, Role: "no order explains this"))
            .DistinctBy(each => model.SourceOf(each.Call))
            .Take(MostCalls)
            .OrderBy(each => order[each.Call].Begin)
            .Select(each =>
                history.Cite(model.SourceOf(each.Call), each.Role == "" ? null : each.Role) with
                {
                    IsCulprit = each.Call == culprit,
                }
            )
            .ToList();
        var source = model.SourceOf(culprit);
        var states =
            held.Count == 0
                ? ""
                : $"; {model.Objection(culprit, string.Join(" or ", held) + (met.Count > MostStates ? ", among others" : ""))}";
        var message =
            $"no order of the calls explains process {history.NameOf(history[source].Process)}'s {history.Describe(source).Replace(") returned ", "), which returned ")}{states}";
        return history.Violation(Property.Linearizability, message, cited) with { CouldHaveHeld = held };
    }

    private static bool Fits(ObjectModel model, long state, int call)
    {
        List<long> next = [];
        model.Apply(state, call, next);
        return next.Count > 0;
    }

    /// <summary>The call that last changed the state in an order and, if that may have come too late for the culprit, one that shows it did not.</summary>
    private static IEnumerable<(int Call, string Role)> Causes(ObjectModel model, CallOrder order, int culprit, List<OrderStep> steps)
    {
        var last = steps.Count - 1;
        while (last >= 0 && steps[last].State == (last == 0 ? model.Initial : steps[last - 1].State))
            last--;
        if (last < 0)
            yield break;
        yield return (steps[last].Call, $"may have left {model.Show(steps[last].State, steps[..(last + 1)])}");
        if (order[steps[last].Call].End < order[culprit].Begin)
            yield break;
        foreach (var step in steps.Skip(last + 1).Where(step => order[step.Call].End < order[culprit].Begin).Take(1))
            yield return (step.Call, "had seen that already");
    }
}

namespace Doorway.Languages.Tla;

/// <summary>The states that an initial predicate allows, as a value for each variable.</summary>
internal sealed class InitialStates
{
    private readonly List<int[]> states = [];

    public InitialStates(Term init, Numbering numbering)
    {
        var count = numbering.Variables.Count;
        Values = [.. numbering.Variables.Select(_ => new OrderedDictionary<Value, Value>())];
        var frame = new Frame(numbering, [.. Enumerable.Range(0, count).Select(variable => new Shape(variable, 1))]);
        try
        {
            frame.Starts(init, () =>
            {
                if (frame.Next.Open > 0)
                    throw init.Place.Error(
                        $"the initial predicate gives {numbering.Variables[Array.IndexOf(frame.Next.IsGiven, false)]} no value"
                    );
                if (states.Count == Limits.InitialStates)
                    throw init.Place.Error($"there are over {Limits.InitialStates:N0} initial states, which is the limit");
                var state = new int[count];
                for (var variable = 0; variable < count; variable++)
                {
                    var value = frame.Next.Cells[variable]!;
                    numbering.Comparability.RequireWithin(value);
                    Values[variable].TryAdd(value, value, out state[variable]);
                }

                states.Add(state);
                return true;
            });
        }
        catch (TlaException thrown) when (thrown.Locate(init.Place))
        {
            throw;
        }

        if (states.Count == 0)
            throw init.Place.Error("no state satisfies the initial predicate");
    }

    /// <summary>By variable, each value that it can start with.</summary>
    public OrderedDictionary<Value, Value>[] Values { get; }

    public int Count => states.Count;

    /// <summary>By variable, a place in its <see cref="Values"/>.</summary>
    public int[] this[int number] => states[number];
}

namespace Doorway.Grains;

/// <summary>The places at which faults wait for one process. Only a run's first instance has any.</summary>
internal sealed class AimedPlaces(RunLayout layout, Automaton process, int life, Outbox outbox, Func<bool> isFreed)
{
    private static readonly TimeSpan BetweenQuestions = TimeSpan.FromMilliseconds(5);

    private readonly List<Watched> watched = [];
    private long arrivals;

    public bool IsEmpty => watched.Count == 0;

    public void Watch(int number, Injection fault)
    {
        if ((fault.Target ?? process.Id) == process.Id && !watched.Exists(place => place.Fault == number))
            watched.Add(new(number, fault, fault.Aim!.In(layout.Declaration).Has));
    }

    /// <summary>Between two steps: waits at each place that the process has just come to, and returns the faults that have struck it there.</summary>
    public async Task<List<Injection>> Visit()
    {
        List<Injection> struck = [];
        foreach (var place in watched.ToArray())
        {
            var wasThere = place.IsThere;
            place.IsThere = place.Has(process);
            var answer = place.IsThere && !wasThere ? await Arrive(new(place.Fault, process.Id, life, ++arrivals)) : ArrivalAnswer.Pass;
            if (answer == ArrivalAnswer.Struck)
                struck.Add(place.Injection);
            else if (answer == ArrivalAnswer.PassForGood)
                watched.Remove(place);
        }

        return struck;
    }

    // The monitor gets all steps first, so that it knows where the process was even if the fault kills it.
    private async Task<ArrivalAnswer> Arrive(Arrival arrival)
    {
        if (!await outbox.SendAll())
            return ArrivalAnswer.PassForGood;
        for (; !isFreed() && !outbox.IsInDoubt; await Task.Delay(BetweenQuestions))
            if (await Retry.Until(() => layout.Monitor.Arrive(arrival)) is not ArrivalAnswer.Wait and var answer)
                return answer;
        return ArrivalAnswer.PassForGood;
    }

    private sealed record Watched(int Fault, Injection Injection, Func<Automaton, bool> Has)
    {
        public bool IsThere { get; set; }
    }
}

namespace Doorway.Model;

/// <summary>All processes of an instance on one thread, under a judge. The caller is the scheduler.</summary>
internal sealed class Execution
{
    public Execution(Instance instance, Start start)
    {
        Processes = start.SpawnAll(instance);
        Judge = new(instance, start, Processes);
    }

    public Process[] Processes { get; }

    public Judge Judge { get; }

    /// <summary>Takes the next step of <paramref name="process"/> with a random legal result.</summary>
    public Span<Event> Step(int process, Rng rng)
    {
        var mover = Processes[process];
        ref readonly var next = ref mover.Next;
        return Observed(mover.Take(next.OnRegister ? Judge.Memory[next.Id, next.Round].Draw(next, rng) : rng.Below(next.Id)));
    }

    /// <summary>Takes it with a result that <see cref="Allows"/> has passed.</summary>
    public Span<Event> Step(int process, long result) => Observed(Processes[process].Take(result));

    public Span<Event> Fault(int process) => Observed(Processes[process].TakeFault());

    public bool Allows(int process, long result)
    {
        ref readonly var next = ref Processes[process].Next;
        return next.OnRegister ? Judge.Memory[next.Id, next.Round].Allows(next, result) : result >= 0 && result < next.Id;
    }

    private Span<Event> Observed(Span<Event> step)
    {
        Judge.Observe(step);
        return step;
    }
}

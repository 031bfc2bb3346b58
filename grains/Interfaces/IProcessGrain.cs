namespace Doorway.Grains;

/// <summary>One process of a protocol.</summary>
internal interface IProcessGrain : IGrainWithStringKey
{
    /// <summary>A life after the first has a <paramref name="rebirth"/>.</summary>
    Task Prepare(RunPlan plan, int id, Rebirth? rebirth = null);

    /// <summary>Sets the process going, and returns at once. Ticks are counted from the stamp <paramref name="epoch"/>.</summary>
    Task Start(long epoch);

    /// <summary>Runs the process's handler on a message, and returns a stamp no earlier than that step. Null if this grain no longer is the process.</summary>
    Task<long?> Deliver(Envelope envelope);

    /// <summary>Takes one step of a scripted run, later than <paramref name="after"/>, and returns its stamp.</summary>
    Task<long> Act(ScriptedStep step, long after);

    /// <summary>Subjects the process's messages or its clock to a fault, or tells it to pause or to stop for good. Returns whether it was there to hear.</summary>
    Task<bool> Disturb(Disturbance disturbance);

    /// <summary>Tells it of a fault that has been aimed during the run.</summary>
    Task Arm(int number, Injection fault);

    /// <summary>The latest stamp that the process has seen.</summary>
    Task<long> Clock();

    /// <summary>Stops the process, waits until the monitor has all its steps, and frees the grain.</summary>
    Task Free();
}

namespace Doorway.Grains;

/// <summary>One process of a protocol.</summary>
internal interface IProcessGrain : IGrainWithStringKey
{
    Task Prepare(RunPlan plan, int id);

    /// <summary>Sets the process going, and returns at once.</summary>
    Task Start();

    /// <summary>Stops the process, waits until the monitor has all its steps, and frees the grain.</summary>
    Task Free();
}

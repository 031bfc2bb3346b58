namespace Doorway.Grains;

/// <summary>One instance of a run, beside its monitor: it prepares the other grains, starts them, and frees them.</summary>
internal interface IRunGrain : IGrainWithStringKey
{
    Task Prepare(RunPlan plan);

    Task Start();

    /// <inheritdoc cref="RunMonitor.Poll"/>
    Task<InstanceProgress> Poll(long stepsRead);

    /// <summary>
    /// Has the processes of a scripted run take these steps in turn, for about a second, and returns how many of the whole script they
    /// have taken. <paramref name="first"/> is the place of the first in the script, so the call can be repeated. No steps end the run.
    /// </summary>
    Task<long> Direct(long first, ScriptedStep[] steps);

    Task Free();
}

namespace Doorway.Model;

/// <summary>A short random execution before an engine starts, so that code that breaks the rules fails fast, and on this machine.</summary>
internal static class Rehearsal
{
    private const int Steps = 300;

    public static void Run(Instance instance)
    {
        var rng = new Rng(0);
        var execution = new Execution(instance, Start.Draw(instance, rng));
        for (var step = 0; step < Steps && !execution.Judge.IsOver; step++)
        {
            var process = rng.Below(instance.Processes);
            if (!execution.Processes[process].IsStopped) execution.Step(process, rng);
        }
    }
}

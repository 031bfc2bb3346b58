using System.Diagnostics;

namespace Doorway.Model;

/// <summary>Turns protocol code that never takes its next step into an error. Its thread cannot be stopped, and is left behind.</summary>
internal static class Watchdog
{
    // Counted in looks, not in seconds, so that a suspended program is not accused when it wakes.
    private const int Looks = 50;
    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(100);

    public static void Run(Instance instance, Action work) => Run(instance, () =>
        {
            work();
            return default(None);
        });

    public static T Run<T>(Instance instance, Func<T> work) => Run(instance.Protocol, work);

    public static T Run<T>(ProtocolClass protocol, Func<T> work)
    {
        // At a breakpoint the protocol stands still for a good reason.
        if (Debugger.IsAttached)
            return work();
        var task = Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        Dictionary<Seat, (long Turn, int Looks)>? watched = null;
        while (Task.WaitAny([task], Period) < 0)
        {
            foreach (var seat in Seat.All)
            {
                var process = seat.Occupant;
                if ((process?.Instance.Protocol ?? seat.Visitor) != protocol)
                    continue;
                var before = (watched ??= []).GetValueOrDefault(seat);
                watched[seat] = (seat.Turns, before.Turn == seat.Turns ? before.Looks + 1 : 0);
                if (watched[seat].Looks >= Looks)
                    throw Stuck(protocol, process);
            }
        }

        return task.GetAwaiter().GetResult();
    }

    private static ProtocolException Stuck(ProtocolClass protocol, Process? process)
    {
        var hasRun = $"has run for {(Looks * Period).TotalSeconds} s";
        return process is null
            ? new(
                CompiledCode.SiteOf(protocol.Type.GetConstructors()[0], 0),
                $"this constructor, or an invariant or specification in it, {hasRun} without returning"
            )
            : new(
                Where(process),
                $"process {process.Id} {hasRun} from here without taking a step; a loop must await a register access, and nothing may block"
            );
    }

    // The start of the routine that was entered since the last step, or else that step.
    private static Site Where(Process process) =>
        process.Entered is { IsDone: false, Locals: var locals } && CompiledCode.IsProtocolCode(locals.GetType())
            ? CompiledCode.SiteOf(CompiledCode.EntryPoints(locals.GetType()).First(method => method.Name == "MoveNext"), 0)
            : process.LastSite;
}

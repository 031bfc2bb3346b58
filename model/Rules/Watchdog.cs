using System.Diagnostics;

namespace Doorway.Model;

/// <summary>Turns protocol code that never takes its next step into an error. Its thread cannot be stopped, and is left behind.</summary>
internal static class Watchdog
{
    // Counted in looks, not in seconds, so that a suspended program is not accused when it wakes.
    private const int Looks = 50;
    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(100);

    public static T Run<T>(Instance instance, Func<T> work)
    {
        // At a breakpoint the protocol stands still for a good reason.
        if (Debugger.IsAttached) return work();
        var task = Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        Dictionary<Seat, (long Turn, int Looks)>? watched = null;
        while (Task.WaitAny([task], Period) < 0)
        {
            foreach (var seat in Seat.All)
            {
                if (seat.Occupant is not { } process || process.Instance != instance) continue;
                var before = (watched ??= []).GetValueOrDefault(seat);
                watched[seat] = (seat.Turns, before.Turn == seat.Turns ? before.Looks + 1 : 0);
                if (watched[seat].Looks >= Looks)
                    throw new ProtocolException(Where(process), $"process {process.Id} has run for {(Looks * Period).TotalSeconds} s from here without taking a step; a loop must await a register access, and nothing may block");
            }
        }

        return task.GetAwaiter().GetResult();
    }

    // The start of the routine that was entered since the last step, or else that step.
    private static Site Where(Process process) => process.Entered is { IsDone: false, Locals: var locals } && CompiledCode.IsProtocolCode(locals.GetType())
        ? CompiledCode.SiteOf(CompiledCode.EntryPoints(locals.GetType()).First(method => method.Name == "MoveNext"), 0)
        : process.LastSite;
}

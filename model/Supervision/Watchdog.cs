using System.Diagnostics;

namespace Doorway.Model;

/// <summary>
/// Turns protocol code that never takes its next step into an error, where no <see cref="Guard"/> is in it to do so. Its thread
/// cannot be stopped, and is left behind.
/// </summary>
internal sealed class Watchdog(IProtocolDefinition protocol)
{
    // Time is counted in looks, not in seconds, so that a suspended program is not accused when it wakes.
    public const int Looks = 50;
    public static readonly TimeSpan Period = TimeSpan.FromMilliseconds(100);

    private const int LooksOnTrial = 10;

    private readonly Dictionary<RunningCode, (long Turn, int Looks)> watched = [];

    /// <summary>Whether it has found code that holds its thread for ever.</summary>
    public bool HasFoundStuckCode { get; private set; }

    public static void Run(Declaration declaration, Action work) => Run(declaration, () =>
        {
            work();
            return default(None);
        });

    public static T Run<T>(Declaration declaration, Func<T> work) => Run(declaration.Definition, work);

    public static T Run<T>(IProtocolDefinition protocol, Func<T> work)
    {
        // At a breakpoint the protocol stands still for a good reason.
        if (Debugger.IsAttached)
            return work();
        var task = Start(work);
        var watchdog = new Watchdog(protocol);
        while (Task.WaitAny([task], Period) < 0)
            watchdog.Look();
        return task.GetAwaiter().GetResult();
    }

    /// <summary>Runs protocol code on values that may be impossible, on a thread that can be spared. False if it got stuck.</summary>
    public static bool Try(Func<bool> work)
    {
        RunningCode? running = null;
        var task = Start(() =>
        {
            running = RunningCode.OnThisThread;
            running.IsOnTrial = true;
            return work();
        });
        for (var (turn, looks) = (-1L, 0); Task.WaitAny([task], Period) < 0; turn = running?.Turns ?? -1)
        {
            var isInCode = running is { Process: not null } or { Definition: not null };
            looks = isInCode && running!.Turns == turn && !Debugger.IsAttached ? looks + 1 : 0;
            if (looks == LooksOnTrial)
                return false;
        }

        return task.GetAwaiter().GetResult();
    }

    /// <summary>To be called once a <see cref="Period"/>.</summary>
    /// <exception cref="ProtocolException">The protocol's code is stuck on some thread of this program.</exception>
    public void Look()
    {
        foreach (var running in RunningCode.All)
        {
            var process = running.Process;
            if (running.IsOnTrial || (process?.Declaration.Definition ?? running.Definition) != protocol)
                continue;
            var before = watched.GetValueOrDefault(running);
            watched[running] = (running.Turns, before.Turn == running.Turns ? before.Looks + 1 : 0);
            HasFoundStuckCode = watched[running].Looks >= Looks && !Debugger.IsAttached;
            if (HasFoundStuckCode)
                throw Stuck(protocol, process);
        }
    }

    private static Task<T> Start<T>(Func<T> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private static ProtocolException Stuck(IProtocolDefinition protocol, Automaton? process)
    {
        var hasRun = $"has run for {(Looks * Period).TotalSeconds} s";
        return process is null
            ? new(protocol.DeclaredAt, $"this constructor, or an invariant or specification in it, {hasRun} without returning")
            : new(
                process.RunningAt,
                $"process {process.Id} {hasRun} from here without taking a step; a loop must await a register access, and nothing may block"
            );
    }
}

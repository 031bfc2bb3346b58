using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace Doorway.Model;

/// <summary>
/// The one rule that tells an object whose work is done from one that is stuck. Its work is done when some processes have finished, and
/// all that are left are idle servers. A server could go on working for ever, and calls no operation that a finished process has called.
/// It is idle where it would be if no client had ever come.
/// </summary>
internal sealed class Servers
{
    private static readonly ConditionalWeakTable<Declaration, Servers> ByDeclaration = [];

    private readonly Declaration declaration;
    private readonly Lazy<ProcessHabits>[] habits;

    /// <summary>By a process and the values of all registers, the answer of <see cref="FindsNoWork"/>.</summary>
    private readonly ConcurrentDictionary<long[], bool> restarts = new(ContentComparer.Comparer);

    /// <summary>By a process and some others, the run of <see cref="Behind"/>.</summary>
    private readonly ConcurrentDictionary<(int Process, ProcessSet Others), SoloRun?> followers = new();

    private Servers(Declaration declaration)
    {
        this.declaration = declaration;
        habits = [.. Enumerable.Range(0, declaration.Processes).Select(p => new Lazy<ProcessHabits>(() => new(declaration, p)))];
    }

    /// <summary>A process that waits for messages or for time cannot be tried alone. It is a server if it never finishes, and never calls.</summary>
    private bool IsReactive => declaration.Surroundings is { IsReactive: true };

    public static Servers Of(Declaration declaration) => ByDeclaration.GetValue(declaration, key => new(key));

    /// <summary>
    /// Whether the processes that are still <paramref name="running"/> are all idle servers, and some others are not. None of them may be
    /// in a call. <paramref name="lookoutsOf"/> gives where a process goes on looking, and <paramref name="stored"/> what a register holds.
    /// </summary>
    public bool AreAllThatIsLeft(ProcessSet running, Evidence evidence, Func<int, IEnumerable<Lookout>> lookoutsOf, Func<int, long> stored)
    {
        if (IsReactive)
            return running.Count < declaration.Processes && running.All(p => IsServer(p, evidence));
        if (declaration.IsLock || running.Count == declaration.Processes || !running.All(p => IsServer(p, evidence)))
            return false;
        bool IsIdleAsIn(int p, SoloRun? run) => run is not null && IsIdle(p, run, [.. lookoutsOf(p)], stored);
        var idle = running.Where(p => IsIdleAsIn(p, habits[p].Value.Alone));
        return running.Except(idle).All(p => PeersOf(p, idle) is { IsEmpty: false } peers && IsIdleAsIn(p, Behind(peers, p)));
    }

    /// <summary>More evidence can show that a process which one execution took for a server is a client.</summary>
    public bool IsServer(int process, Evidence evidence) =>
        IsReactive
            ? !declaration.IsLock && declaration.HasOperations && !evidence.Halted.Contains(process) && !evidence.HasCalled(process)
            : !evidence.Halted.Contains(process)
                && habits[process].Value is { CanWorkForEver: true } tried
                && tried.Operations.All(operation => (evidence.Callers(operation).Bits & evidence.Halted.Bits) == 0);

    /// <summary>Whether a process with these lookouts is where it ends in a run <paramref name="withoutWork"/>.</summary>
    private bool IsIdle(int process, SoloRun withoutWork, HashSet<Lookout> lookouts, Func<int, long> stored)
    {
        var tried = habits[process].Value;

        // One that polls a queue under a lock, and now waits for that lock, no longer gets as far as the queue.
        var queues = withoutWork.Ending.Where(tried.Recurring.Contains).Select(lookout => lookout.Sort).ToHashSet();
        if (queues.Count == 0 || !queues.IsSubsetOf(lookouts.Select(lookout => lookout.Sort)))
            return false;

        // One that has gone to sleep further down its loop may have missed work that came meanwhile.
        return lookouts.Overlaps(tried.LoopTops) || lookouts.Overlaps(withoutWork.Ending) && FindsNoWork(process, stored);
    }

    /// <summary>Those among some servers that wait for work where this one would too.</summary>
    private ProcessSet PeersOf(int process, ProcessSet among) =>
        among.Where(other => habits[other].Value.Alone!.Ending.IsSubsetOf(habits[process].Value.Recurring));

    /// <summary>
    /// The run of a process on the initial registers, after some others have gone to sleep there. In a pool of workers, one may wait for work
    /// with a lock in hand, and the rest for that lock.
    /// </summary>
    private SoloRun? Behind(ProcessSet sleepers, int process) => followers.GetOrAdd((process, sleepers), _ =>
        {
            var stored = SoloRun.InitialValues(declaration);
            foreach (var sleeper in sleepers)
                if (habits[sleeper].Value.AloneOn(stored) is { Sleeps: true } run)
                    stored = run.StoredIn;
            return habits[process].Value.AloneOn(stored);
        });

    /// <summary>
    /// Whether a process that began again on these registers would do nothing but what it does on the initial ones. One that keeps its place
    /// in a queue to itself does all its work again, and then has found nothing new if that leaves the registers as they are.
    /// </summary>
    private bool FindsNoWork(int process, Func<int, long> stored)
    {
        long[] key = [process, .. declaration.Registers.Select(register => stored(register.Id))];
        return restarts.GetOrAdd(key, _ =>
        {
            if (habits[process].Value.AloneOn(register => key[1 + register]) is not { Ending.Count: > 0 } again)
                return false;
            var idling = habits[process].Value.Alone!;
            var work = again.Deeds.Except(idling.Deeds).ToList();
            return work.Count == 0 ? again.Lines.IsSubsetOf(idling.Lines) : work.Exists(deed => deed.IsWrite) && again.ChangesNothing;
        });
    }
}

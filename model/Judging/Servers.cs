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

    private Servers(Declaration declaration)
    {
        this.declaration = declaration;
        habits = [.. Enumerable.Range(0, declaration.Processes).Select(p => new Lazy<ProcessHabits>(() => new(declaration, p)))];
    }

    public static Servers Of(Declaration declaration) => ByDeclaration.GetValue(declaration, key => new(key));

    /// <summary>
    /// Whether the processes that are still <paramref name="running"/> are all idle servers, and some others are not. None of them may be
    /// in a call. <paramref name="lookoutsOf"/> gives where a process goes on looking, and <paramref name="stored"/> what a register holds.
    /// </summary>
    public bool AreAllThatIsLeft(
        ProcessSet running,
        Evidence evidence,
        Func<int, IEnumerable<Lookout>> lookoutsOf,
        Func<int, long> stored
    ) =>
        !declaration.IsLock
        && running.Count < declaration.Processes
        && Array.TrueForAll(running.ToArray(), p => IsServer(p, evidence) && IsIdle(p, [.. lookoutsOf(p)], stored));

    /// <summary>More evidence can show that a process which one execution took for a server is a client.</summary>
    public bool IsServer(int process, Evidence evidence) =>
        !evidence.Halted.Contains(process)
        && habits[process].Value is { CanWorkForEver: true } tried
        && tried.Operations.All(operation => (evidence.Callers(operation).Bits & evidence.Halted.Bits) == 0);

    private bool IsIdle(int process, HashSet<Lookout> lookouts, Func<int, long> stored)
    {
        var tried = habits[process].Value;
        var alone = tried.Alone!;

        // One that polls a queue under a lock, and now waits for that lock, no longer gets as far as the queue.
        var withoutWork = alone.Ending.Where(tried.Recurring.Contains).Select(lookout => lookout.Sort);
        if (withoutWork.Except(lookouts.Select(lookout => lookout.Sort)).Any())
            return false;

        // One that has gone to sleep further down its loop may have missed work that came meanwhile.
        return lookouts.Overlaps(tried.LoopTops) || lookouts.Overlaps(alone.Ending) && FindsNoWork(process, stored);
    }

    /// <summary>Whether a process that began again on these registers would do nothing but what it does on the initial ones.</summary>
    private bool FindsNoWork(int process, Func<int, long> stored)
    {
        long[] key = [process, .. declaration.Registers.Select(register => stored(register.Id))];
        return restarts.GetOrAdd(key, _ =>
            habits[process].Value.AloneOn(register => key[1 + register]) is { Ending.Count: > 0 } again
            && again.Lines.IsSubsetOf(habits[process].Value.Alone!.Lines)
        );
    }
}

using System.Runtime.CompilerServices;

namespace Doorway.Model;

/// <summary>
/// An algorithm over shared registers or messages; derive from <see cref="LockProtocol"/> or <see cref="ObjectProtocol"/>. Every process
/// gets its own object, so fields are private variables, and only registers are shared.
/// </summary>
public abstract class Protocol
{
    private protected Protocol(Setup setup) => N = setup.N;

    /// <summary>The number of processes. They are numbered from 0.</summary>
    protected int N { get; }

    /// <summary>Flips a fair coin.</summary>
    public static Step<bool> Coin([CallerFilePath] string file = "", [CallerLineNumber] int line = 0) =>
        new(RoutineProcess.Current.AskChoice(EventKind.Coin, 2, new(file, line)), Domain.Bool);

    /// <summary>Lets the scheduler pick a number below <paramref name="alternatives"/>. <c>check</c> tries them all.</summary>
    public static Step<int> Choose(int alternatives, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0) =>
        new(RoutineProcess.Current.AskChoice(EventKind.Choose, alternatives, new(file, line)), Domain.Naturals);

    /// <summary>
    /// Does all that <paramref name="body"/> does to atomic registers in one step. It may run any number of times, so it must change
    /// nothing else.
    /// </summary>
    public static async Routine Atomically(
        Action<AtomicBlock> body,
        Fairness fairness = Fairness.Weak,
        [CallerFilePath] string file = "",
        [CallerLineNumber] int line = 0
    )
    {
        var block = new BlockBody<None>(body);
        await new Step(RoutineProcess.Current.AskBlock(block, new(file, line)).AsWait(null, fairness));
    }

    /// <summary>The same, for a block with a result.</summary>
    public static async Routine<T> Atomically<T>(
        Func<AtomicBlock, T> body,
        Fairness fairness = Fairness.Weak,
        [CallerFilePath] string file = "",
        [CallerLineNumber] int line = 0
    )
    {
        var block = new BlockBody<T>(body);
        await new Step(RoutineProcess.Current.AskBlock(block, new(file, line)).AsWait(null, fairness));
        return block.Result;
    }

    /// <summary>Waits until a <paramref name="condition"/> on this process's own variables is true, which its handlers can bring about.</summary>
    public static Step WaitUntil(
        Func<bool> condition,
        Fairness fairness = Fairness.Weak,
        [CallerFilePath] string file = "",
        [CallerLineNumber] int line = 0
    ) => RoutineProcess.Current.AskWait(EventKind.Wait, new LocalCondition(condition), fairness, new(file, line));

    /// <summary>The same, for at most <paramref name="timeout"/> ticks. Returns whether the condition was true when the process went on.</summary>
    public static async Routine<bool> WaitUntil(
        Func<bool> condition,
        int timeout,
        [CallerFilePath] string file = "",
        [CallerLineNumber] int line = 0
    )
    {
        await TimedWait(EventKind.Wait, condition, timeout, new(file, line));
        return !RoutineProcess.Current.TakeTimeout();
    }

    /// <summary>Waits for so many ticks, counted from this process's last step.</summary>
    public static Routine Sleep(int ticks, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0) =>
        TimedWait(EventKind.Sleep, static () => false, ticks, new(file, line));

    /// <summary>Waits until all of this process's writes have left its store buffer. Under sequential consistency it does nothing.</summary>
    public static Step Fence([CallerFilePath] string file = "", [CallerLineNumber] int line = 0) =>
        RoutineProcess.Current.Fence(new(file, line));

    /// <summary>Claims that <paramref name="condition"/> is true here. If not, the property <c>assertions</c> is violated.</summary>
    public static void Assert(
        bool condition,
        [CallerArgumentExpression(nameof(condition))] string message = "",
        [CallerFilePath] string file = "",
        [CallerLineNumber] int line = 0
    )
    {
        RoutineProcess.OnThisThread?.Asserting(new(file, line));
        if (!condition)
            RoutineProcess.FailAssertion(message, new(file, line));
    }

    /// <summary>Stops this process for good, because it has reached a bound that keeps a search finite.</summary>
    public static async Routine CutOff()
    {
        var process = RoutineProcess.Current;
        await process.Settle();
        process.Note(EventKind.CutOff);
        await new Step(process);
    }

    /// <summary>All that the process does, from its start or from the beginning of a fault.</summary>
    internal abstract Routine Live(RoutineProcess process, Fault fault);

    private static async Routine TimedWait(EventKind kind, Func<bool> condition, int ticks, Site site)
    {
        // The time must not begin to run before the section or the call that the wait is part of.
        var process = RoutineProcess.Current;
        await process.Settle();
        var wait = process.AskWait(kind, new LocalCondition(condition), Fairness.Weak, site);
        process.Limit(ticks, site);
        await wait;
    }
}

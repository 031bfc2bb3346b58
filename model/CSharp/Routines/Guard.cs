using System.ComponentModel;
using System.Runtime.CompilerServices;

namespace Doorway.Model;

/// <summary>
/// For the tool, which puts calls of these methods into the protocols that it loads. They turn an endless loop or recursion into
/// an error at its line, which .NET cannot do from outside.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Guard
{
    private const int TicksPerLook = 16;
    private const int TicksPerClock = 1024;
    private const int MostStackBytes = 1 << 16;

    [ThreadStatic]
    private static int ticks;

    /// <summary>A method begins, or a loop turns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Tick(string file, int line)
    {
        var count = ++ticks;
        if (count % TicksPerLook == 0)
            Look(file, line);
    }

    /// <summary>This many bytes are about to be taken from the stack.</summary>
    public static void Allocating(nuint bytes, string file, int line)
    {
        if (bytes > MostStackBytes)
            throw Stop(
                new(file, line),
                $"takes {bytes:N0} bytes of stack, and at most {MostStackBytes:N0} may be taken at once; use an array"
            );
        RequireStack(file, line);
    }

    /// <summary>One of the platform's assertions comes next.</summary>
    public static void Asserting(string file, int line) => RoutineProcess.OnThisThread?.Asserting(new(file, line));

    /// <summary>
    /// Whether a <c>catch</c> or <c>finally</c> may run. None may once the code has been stopped: each runs on top of the full stack, and
    /// could go on where it left off.
    /// </summary>
    public static bool MayHandle() => !RunningCode.OnThisThread.IsUnwinding;

    private static void RequireStack(string file, int line)
    {
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
            throw Stop(new(file, line), "calls methods so deep that the stack is used up; is this recursion endless?");
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Look(string file, int line)
    {
        RequireStack(file, line);
        var running = RunningCode.OnThisThread;
        if (running.Process is null && running.Definition is null)
            return;
        var spent = running.Spend(TicksPerLook);
        if (spent > running.Allowance || spent % TicksPerClock == 0 && running.HasOverstayed())
            throw Stop(
                new(file, line),
                running.Process is null
                    ? "goes on here without returning"
                    : "goes on here without taking a step; a loop must await a register access"
            );
    }

    private static BadInputException Stop(Site site, string what)
    {
        var running = RunningCode.OnThisThread;
        running.Stop();
        return RoutineProcess.OnThisThread?.Refuse(site, what)
            ?? new ProtocolException(site, $"a constructor, invariant or specification {what}");
    }
}

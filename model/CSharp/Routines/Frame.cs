using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;

namespace Doorway.Model;

/// <summary>One call of a routine. The frames of a process form its stack, linked from the innermost outwards.</summary>
internal abstract class Frame(RoutineProcess process)
{
    protected const int MostDepth = 200;

    private static int kinds;

    public Frame? Caller { get; set; }

    public bool IsDone { get; protected set; }

    public Exception? Thrown { get; protected set; }

    /// <summary>The compiler's state machine, which holds the routine's local variables.</summary>
    public abstract object Locals { get; }

    protected RoutineProcess Process => process;

    public abstract void Resume();

    public void Suspend<TAwaiter>()
    {
        if (Awaiter<TAwaiter>.IsOurs)
            Process.Suspend(this);
        else
            Process.RefuseForeignAwait(typeof(TAwaiter));
    }

    protected static ProtocolException TooDeep() =>
        ProtocolException.Here($"routines are nested more than {MostDepth} deep; write the recursion as a loop");

    protected static int NewKind() => Interlocked.Increment(ref kinds);

    private static class Awaiter<TAwaiter>
    {
        public static readonly bool IsOurs = typeof(IMachinery).IsAssignableFrom(typeof(TAwaiter));
    }
}

internal abstract class Frame<T>(RoutineProcess process, int kind) : Frame(process)
{
    private T result = default!;

    public void Finish(T value, Exception? thrown)
    {
        result = value;
        Thrown = thrown;
        IsDone = true;
        Process.Depth--;
        Process.Uncollected++;
    }

    /// <summary>Hands over the outcome, after which the frame is used again.</summary>
    public T Collect()
    {
        if (IsDone)
            Process.Uncollected--;
        if (Thrown is not null)
            ExceptionDispatchInfo.Throw(Thrown);
        if (!IsDone)
            throw ProtocolException.Here("a routine was awaited twice, or asked for its result without await");
        IsDone = false;
        Caller = null;
        Process.IdleFrame(kind) = this;
        return result;
    }
}

internal sealed class Frame<T, TMachine>(RoutineProcess process) : Frame<T>(process, Kind)
    where TMachine : IAsyncStateMachine
{
    private static readonly int Kind = NewKind();

    private TMachine machine = default!;

    public override object Locals => machine;

    public static Frame<T, TMachine> Rent()
    {
        var process = RoutineProcess.Current;
        ref var idle = ref process.IdleFrame(Kind);
        var frame = Unsafe.As<Frame<T, TMachine>?>(idle) ?? new(process);
        idle = null;
        return frame;
    }

    public void Start(in TMachine fresh)
    {
        Process.Depth++;
        if (Process.Depth > MostDepth)
            throw TooDeep();
        Process.Entered = this;
        machine = fresh;
        machine.MoveNext();
    }

    public override void Resume() => machine.MoveNext();
}

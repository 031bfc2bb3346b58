using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;

namespace Doorway.Model;

/// <summary>One call of a routine. The frames of a process form its stack, linked from the innermost outwards.</summary>
internal abstract class Frame
{
    public Frame? Caller { get; set; }

    public bool IsDone { get; protected set; }

    public Exception? Thrown { get; protected set; }

    /// <summary>The compiler's state machine, which holds the routine's local variables.</summary>
    public abstract object Locals { get; }

    protected Process Process { get; set; } = null!;

    public abstract void Resume();

    public void Suspend<TAwaiter>()
    {
        if (Awaiter<TAwaiter>.IsOurs) Process.Suspend(this);
        else Process.RefuseForeignAwait(typeof(TAwaiter));
    }

    private static class Awaiter<TAwaiter>
    {
        public static readonly bool IsOurs = typeof(IMachinery).IsAssignableFrom(typeof(TAwaiter));
    }
}

internal abstract class Frame<T> : Frame
{
    private T result = default!;

    public void Finish(T value, Exception? thrown)
    {
        (result, Thrown, IsDone) = (value, thrown, true);
        Process.Depth--;
    }

    /// <summary>Hands over the outcome, after which the frame is used again.</summary>
    public T Collect()
    {
        if (Thrown is not null) ExceptionDispatchInfo.Throw(Thrown);
        if (!IsDone) throw ProtocolException.Here("a routine was awaited twice, or asked for its result without await");
        (IsDone, Caller) = (false, null);
        Recycle();
        return result;
    }

    protected abstract void Recycle();
}

internal sealed class Frame<T, TMachine> : Frame<T> where TMachine : IAsyncStateMachine
{
    private const int MostSpares = 128;
    private const int MostDepth = 200;

    [ThreadStatic]
    private static Frame<T, TMachine>? spares;

    private Frame<T, TMachine>? nextSpare;
    private int sparesBelow;
    private TMachine machine = default!;

    public override object Locals => machine;

    public static Frame<T, TMachine> Rent()
    {
        if (spares is not { } frame) return new();
        (spares, frame.nextSpare) = (frame.nextSpare, null);
        return frame;
    }

    public void Start(in TMachine fresh)
    {
        (Process, machine) = (Process.Current, fresh);
        if (++Process.Depth > MostDepth) throw ProtocolException.Here($"routines are nested more than {MostDepth} deep; write the recursion as a loop");
        Process.Entered = this;
        machine.MoveNext();
    }

    public override void Resume() => machine.MoveNext();

    protected override void Recycle()
    {
        var top = spares;
        if (top?.sparesBelow >= MostSpares) return;
        (nextSpare, sparesBelow, spares) = (top, top is null ? 0 : top.sparesBelow + 1, this);
    }
}

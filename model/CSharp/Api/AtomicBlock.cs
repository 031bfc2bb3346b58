using System.Runtime.CompilerServices;

namespace Doorway.Model;

/// <summary>What the function given to <c>Atomically</c> works through. All that it does is one step, or none of it happens.</summary>
public sealed class AtomicBlock : IMachinery
{
    private readonly BlockTrial trial;

    internal AtomicBlock(BlockTrial trial) => this.trial = trial;

    /// <summary>The value of an atomic register, or what this block has written to it.</summary>
    public T Read<T>(Register<T> register, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0) =>
        register.Decode(trial.Read(register.Declared, new(file, line)));

    /// <summary>Writes an atomic register.</summary>
    public void Write<T>(Register<T> register, T value, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0) =>
        trial.Write(register.Declared, register.Encode(value, trial.Process, new(file, line)), new(file, line));

    /// <summary>The ticks that a shared timer has left, which are 0 once it has run out.</summary>
    public int TicksLeft(Countdown timer, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0) =>
        Read(timer.Register, file, line);

    /// <summary>Sets a shared timer.</summary>
    public void Set(Countdown timer, int ticks, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0) =>
        Write(timer.Register, ticks, file, line);

    /// <summary>Lets the scheduler pick a number below <paramref name="alternatives"/>, among those that lead to no wait.</summary>
    public int Choose(int alternatives, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0) =>
        (int)trial.Choose(alternatives, new(file, line));

    /// <summary>Unless <paramref name="condition"/> is true, the block has no effect, and begins again later.</summary>
    public void Await(bool condition, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0) =>
        trial.Await(condition, new(file, line));
}

internal sealed class BlockBody<T>(Delegate function) : BlockBody
{
    public T Result { get; private set; } = default!;

    public override Delegate Function => function;

    public override object? Run(BlockTrial trial)
    {
        if (function is Func<AtomicBlock, T> withResult)
            return withResult(new(trial));
        ((Action<AtomicBlock>)function)(new(trial));
        return default(T);
    }

    public override void Keep(object? result) => Result = (T)result!;
}

using System.Runtime.CompilerServices;

namespace Doorway.Model;

/// <summary>A shared register. Every access is a step of the process, and must be awaited.</summary>
public readonly struct Register<T> : IHandle
{
    private readonly Domain<T> domain;

    internal Register(DeclaredRegister register, int round = 0)
    {
        Declared = register;
        Round = round;
        domain = Unsafe.As<Domain<T>>(register.Family.Domain);
    }

    internal DeclaredRegister Declared { get; }

    internal int Round { get; }

    long IHandle.Identity => Declared is null ? -1 : new IntPair(Round, Declared.Id).Packed;

    /// <summary>Reads the register once.</summary>
    public Step<T> Read([CallerFilePath] string file = "", [CallerLineNumber] int line = 0) =>
        new(RoutineProcess.Current.AskRead(Declared, Round, new(file, line)), domain);

    /// <summary>Writes the register. Unless it is atomic, other processes can act while the write is open.</summary>
    public Step Write(T value, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
    {
        var process = RoutineProcess.Current;
        var site = new Site(file, line);
        return new(process.AskWrite(Declared, Round, Encode(value, process, site), site));
    }

    /// <summary>Lamport's <c>*:=*</c>: reads the register, and writes it only if that would change it.</summary>
    public async Routine WriteIfChanged(T value, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
    {
        if (domain.Encode(await Read(file, line)) != domain.Encode(value))
            await Write(value, file, line);
    }

    /// <summary>Reads again and again until a value passes <paramref name="condition"/>, and returns that value.</summary>
    public Step<T> Until(Func<T, bool> condition, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0) =>
        Until(condition, static (value, test) => test(value), file, line);

    /// <summary>The same, with an <paramref name="argument"/> for the condition, so that waiting allocates no closure.</summary>
    public Step<T> Until<TArgument>(
        TArgument argument,
        Func<T, TArgument, bool> condition,
        [CallerFilePath] string file = "",
        [CallerLineNumber] int line = 0
    ) => Wait(argument, condition, Fairness.Weak, new(file, line));

    /// <summary>Reads until a value passes <paramref name="condition"/>, with a <paramref name="fairness"/> for this wait alone.</summary>
    public Step<T> Until(Func<T, bool> condition, Fairness fairness, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0) =>
        Wait(condition, static (value, test) => test(value), fairness, new(file, line));

    /// <summary>Reads until a value passes <paramref name="condition"/>, or <paramref name="timeout"/> ticks are over. Returns whether one did.</summary>
    public async Routine<bool> Until(
        Func<T, bool> condition,
        int timeout,
        [CallerFilePath] string file = "",
        [CallerLineNumber] int line = 0
    )
    {
        var process = RoutineProcess.Current;
        await process.Settle();
        var wait = Until(condition, file, line);
        process.Limit(timeout, new(file, line));
        await wait;
        return !process.TakeTimeout();
    }

    /// <summary>
    /// Replaces the value by <paramref name="change"/> of it in one step, and returns the old value. Atomic registers only.
    /// </summary>
    public Step<T> Update(Func<T, T> change, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0) =>
        Update(change, UpdateForm.Update, new(file, line));

    internal Step<T> Update(Func<T, T> change, UpdateForm form, Site site)
    {
        var process = RoutineProcess.Current;
        return new(process.AskUpdate(Declared, Round, process.Spare<UpdateFunction<T>>().Set(this, change), form, site), domain);
    }

    internal Step<T> UpdateWhen(Func<T, bool> condition, Func<T, T> change, Fairness fairness, Site site)
    {
        var step = Update(change, UpdateForm.Update, site);
        var process = RoutineProcess.Current;
        process.AsWait(
            process.Spare<WaitCondition<T, Func<T, bool>>>().Set(domain, static (value, test) => test(value), condition),
            fairness
        );
        return step;
    }

    internal bool AreEqual(T one, T other) => domain.Encode(one) == domain.Encode(other);

    internal T Decode(long code) => domain.Decode(code);

    internal long Encode(T value, RoutineProcess process, Site site) =>
        domain.Encode(value) is >= 0 and var code ? code : throw OutsideDomain(value, process, site);

    private Step<T> Wait<TArgument>(TArgument argument, Func<T, TArgument, bool> condition, Fairness fairness, Site site)
    {
        var process = RoutineProcess.Current;
        var test = process.Spare<WaitCondition<T, TArgument>>().Set(domain, condition, argument);
        return new(process.AskRead(Declared, Round, site).AsWait(test, fairness), domain);
    }

    private BadInputException OutsideDomain(T value, RoutineProcess process, Site site)
    {
        process.NoteOutsideDomain(value);
        return process.Refuse(site, $"writes {ValueText.Of(value)} to {Declared.Name(Round)}, {domain.Excludes(value)}");
    }
}

using System.Runtime.CompilerServices;

namespace Doorway.Model;

/// <summary>A timer that calls a handler. Each process has its own. Once it has run out, the call may be as late as a message.</summary>
public sealed class Alarm : IHandle
{
    private readonly int id;

    internal Alarm(int id) => this.id = id;

    /// <summary>Whether it has been set, and has since neither been cancelled nor called its handler.</summary>
    public bool IsSet => RoutineProcess.Current.Timers!.IsSet(id);

    long IHandle.Identity => id;

    /// <summary>Lets it run out after so many ticks, in place of any earlier setting.</summary>
    public void Set(int ticks, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0) =>
        RoutineProcess.Current.SetAlarm(id, ticks, new(file, line));

    /// <summary>Keeps it from calling its handler, even if it has run out.</summary>
    public void Cancel() => RoutineProcess.Current.SetAlarm(id, null, default);
}

/// <summary>A timer that all processes share, such as a lease in a store. It is 0 at first, and is read and set in atomic blocks.</summary>
public sealed class Countdown : IHandle
{
    internal Countdown(Register<int> register) => Register = register;

    internal Register<int> Register { get; }

    long IHandle.Identity => Register.Declared.Id;
}

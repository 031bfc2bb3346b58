using System.Runtime.CompilerServices;

namespace Doorway.Model;

/// <summary>
/// Ordinary async code that uses a real service. Each process of a run has an instance of its own, and one more is created to see what the
/// class declares. So a constructor only declares, and <see cref="Connect"/> does the work. An instance that is disposable is disposed.
/// </summary>
public abstract class RealProtocol
{
    private protected RealProtocol(RealSetup setup) => Setup = setup;

    /// <summary>What the constructor was given.</summary>
    protected RealSetup Setup { get; }

    /// <summary>How the calls are judged.</summary>
    internal abstract HistoryOptions Terms { get; }

    internal Task Open() => Connect();

    /// <summary>Called once in each process, before any of them begins.</summary>
    protected virtual Task Connect() => Task.CompletedTask;

    /// <summary>A place at which a fault can be aimed, by this label or by its line. The process waits here while the fault is injected.</summary>
    protected Task Mark(string label, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0) =>
        Setup.Run.Mark(label, $"{Path.GetFileName(file)}:{line}");
}

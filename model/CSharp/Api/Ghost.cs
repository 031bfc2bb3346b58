using System.Runtime.CompilerServices;

namespace Doorway.Model;

/// <summary>
/// A variable that exists only for invariants. A change is atomic with the access before it, or, at the start of a call or a
/// section, with the access after it.
/// </summary>
public sealed class Ghost<T> : IHandle
{
    internal Ghost(int id, Domain<T> domain)
    {
        Id = id;
        Domain = domain;
    }

    internal int Id { get; }

    internal Domain<T> Domain { get; }

    long IHandle.Identity => Id;

    /// <summary>Sets the variable.</summary>
    public void Set(T value, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
    {
        var process = RoutineProcess.Current;
        var code = Domain.Encode(value);
        if (code < 0)
            throw process.Refuse(
                new(file, line),
                $"sets {process.Declaration.Ghosts[Id].Name} to {ValueText.Of(value)}, {Domain.Excludes(value)}"
            );
        process.Note(EventKind.GhostSet, Id, code);
    }

    /// <summary>
    /// Sets the variable to what <paramref name="source"/> holds, which the process never learns. Both must be declared with one
    /// domain object.
    /// </summary>
    public void Copy(Ghost<T> source, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
    {
        var process = RoutineProcess.Current;
        if (source.Domain != Domain)
            throw process.Refuse(new(file, line), "copies between ghost variables of different domains");
        process.Note(EventKind.GhostCopy, Id, source.Id);
    }
}

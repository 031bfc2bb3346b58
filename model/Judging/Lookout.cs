namespace Doorway.Model;

/// <summary>
/// Where a process looks at the registers: a line, and which sort of register it reads there. The line alone would not do, as a routine
/// such as a semaphore's wait serves for several.
/// </summary>
internal readonly record struct Lookout(Site Line, RegisterSort Sort)
{
    /// <summary>Null for an action that reads nothing.</summary>
    public static Lookout? Of(Declaration declaration, in Event action) =>
        action.Kind switch
        {
            EventKind.Read or EventKind.Update => new(action.Site, RegisterSort.Of(declaration.Registers[action.Id])),
            EventKind.Atomic => new(action.Site, RegisterSort.ReadByBlockAt(action.Site)),
            _ => null,
        };
}

/// <summary>The registers of one family that start alike, such as the slots of a queue, at any of which a server may come to wait.</summary>
internal readonly record struct RegisterSort(int Family, long? Initial, Site Block = default)
{
    public static RegisterSort Of(DeclaredRegister register) => new(register.Family.First, register.Initial);

    /// <summary>A block does not say beforehand what it will read, so each is taken to read registers of its own.</summary>
    public static RegisterSort ReadByBlockAt(Site line) => new(Family: -1, Initial: null, line);
}

namespace Doorway.Model;

/// <summary>
/// Something that a process does at a line, beyond waiting. Its <paramref name="Subject"/> is the family of a register, or else an operation,
/// a label or a ghost variable. The line alone would not do, as a test and the work that it guards can share one.
/// </summary>
internal readonly record struct Deed(Site Line, EventKind Kind, int Subject)
{
    public bool IsWrite => Kind is EventKind.Write or EventKind.BeginWrite or EventKind.Update;

    public static IEnumerable<Deed> In(Declaration declaration, Event[] step) =>
        from e in step
        where e.HasEffect || e.CompletesOperation
        select new Deed(step[Event.ActionOf(step)].Site, e.Kind, e.OnRegister ? declaration.Registers[e.Id].Family.First : e.Id);
}

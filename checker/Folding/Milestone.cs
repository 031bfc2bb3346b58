namespace Doorway.Checker;

/// <summary>Something that a report says was reached or not: a line that accesses a register, a label, an entry or a cut-off.</summary>
internal readonly record struct Milestone(EventKind Kind, int Subject, Site Site, bool IsShared = false)
{
    public static Milestone? Of(in Event e) =>
        e.OnRegister && e.Site.File is not null ? new(EventKind.Read, 0, e.Site)
        : e.Kind == EventKind.Mark ? new(e.Kind, e.Label, default)
        : e.Kind is EventKind.Enter or EventKind.CutOff ? new(e.Kind, e.Process, default, e.IsShared)
        : null;
}

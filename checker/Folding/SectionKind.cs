namespace Doorway.Checker;

/// <summary>All that a search for liveness must know of the section that a process is in.</summary>
[Flags]
internal enum SectionKind
{
    None = 0,
    NeedsProgress = 1,
    SuspendsLiveness = 2,
    MustMove = 4,
}

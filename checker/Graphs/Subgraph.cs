using System.Runtime.CompilerServices;

namespace Doorway.Checker;

/// <summary>A part of the graph: some states, and the arcs between them without the <paramref name="Barred"/> traits.</summary>
internal sealed record Subgraph(bool[] States, MoveTraits Barred = MoveTraits.None)
{
    /// <summary>If set, only this process's arcs are barred.</summary>
    public int? Only { get; init; }

    /// <summary>By state, processes whose arcs are left out altogether.</summary>
    public ProcessSet[]? Stilled { get; init; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Admits(int from, Arc arc) =>
        !(arc.Has(Barred) && (Only is null || arc.Mover == Mover.Process(Only.Value)))
        && (Stilled is null || !arc.Mover.IsAmong(Stilled[from]));

    public bool Keeps(int from, Arc arc) => States[arc.Target] && Admits(from, arc);
}

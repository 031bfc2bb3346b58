namespace Doorway.Protocols;

/// <summary>Taking turns around a cycle of processes with one bit each: Definition 2 of Lamport's paper.</summary>
internal static class Turns
{
    /// <summary>CGV: the value of its own bit that makes it a process's turn, given the bit of the process before it.</summary>
    public static bool CGV(bool previous, bool isFirst) => isFirst ? previous : !previous;

    /// <summary>CG: whether the bits change value at a process, so that it is its turn.</summary>
    public static bool CG(bool own, bool previous, bool isFirst) => own == CGV(previous, isFirst);
}

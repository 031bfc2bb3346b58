namespace Doorway.Model;

/// <summary>In which order a network may deliver messages.</summary>
public enum NetworkKind
{
    /// <summary>Those from one process to another come in the order in which they were sent.</summary>
    Fifo = 0,

    /// <summary>Any message may pass any other.</summary>
    Unordered = 1,
}

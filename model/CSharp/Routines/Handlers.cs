namespace Doorway.Model;

/// <summary>The handlers of one protocol object, by the numbers of their networks and alarms. Each is given the number of its process.</summary>
internal sealed class Handlers
{
    public List<Action<int, int, Message>> OfNetworks { get; } = [];

    public List<Action<int>> OfAlarms { get; } = [];

    /// <summary>All of them, as the protocol gave them.</summary>
    public List<Delegate> Functions { get; } = [];
}

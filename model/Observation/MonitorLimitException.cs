namespace Doorway.Model;

/// <summary>The monitor of a property has to give up, somewhere too deep to say so by a finding.</summary>
internal sealed class MonitorLimitException(string property, string message) : Exception(message)
{
    public Finding Finding => new(property, Message, ProcessSet.All(ProcessSet.Capacity), FindingKind.Limit);
}

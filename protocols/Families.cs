namespace Doorway.Protocols;

internal static class Families
{
    public const string Locks = "Locks on reads and writes";
    public const string SpinLocks = "Locks on read-modify-write";
    public const string MessageLocks = "Locks on messages";
    public const string TimedLocks = "Locks on time";
    public const string Registers = "Registers";
    public const string Structures = "Stacks and queues";
    public const string Signaling = "Signaling";
    public const string Mailboxes = "Mailboxes";
    public const string Buffers = "Bounded buffers";
    public const string TestAndSet = "Test-and-set";
}

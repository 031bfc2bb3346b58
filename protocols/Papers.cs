namespace Doorway.Protocols;

internal static class Papers
{
    public const string MutualExclusion = "Lamport, \"The Mutual Exclusion Problem, Part II: Statement and Solutions\"";
    public const string Chapters = "Lamport, \"The TLA+ Hyperbook\"";
    public const string Mailbox = "Aguilera, Gafni and Lamport, \"The Mailbox Problem\"";
    public const string Handshake = "Hesselink, \"Invariants for the Construction of a Handshake Register\"";
    public const string TestAndSet = "Tromp and Vitányi, \"A Randomized Algorithm for Two-Process Wait-Free Test-and-Set\"";
    public const string Peterson = "Peterson, \"Myths About the Mutual Exclusion Problem\"";
}

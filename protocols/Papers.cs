namespace Doorway.Protocols;

internal static class Papers
{
    public const string MutualExclusion = "Lamport, \"The Mutual Exclusion Problem, Part II: Statement and Solutions\"";
    public const string Chapters = "Lamport, \"The TLA+ Hyperbook\"";
    public const string Mailbox = "Aguilera, Gafni and Lamport, \"The Mailbox Problem\"";
    public const string Peterson = "Peterson, \"Myths About the Mutual Exclusion Problem\"";
}

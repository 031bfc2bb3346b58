namespace Doorway.Protocols;

internal static class Papers
{
    public const string MutualExclusion = "Lamport, \"The Mutual Exclusion Problem, Part II: Statement and Solutions\"";
    public const string Chapters = "Lamport, \"The TLA+ Hyperbook\"";
    public const string Mailbox = "Aguilera, Gafni and Lamport, \"The Mailbox Problem\"";
    public const string Handshake = "Hesselink, \"Invariants for the Construction of a Handshake Register\"";
    public const string TestAndSet = "Tromp and Vitányi, \"A Randomized Algorithm for Two-Process Wait-Free Test-and-Set\"";
    public const string Peterson = "Peterson, \"Myths About the Mutual Exclusion Problem\"";
    public const string Cooperating = "Dijkstra, \"Cooperating Sequential Processes\"";
    public const string Dijkstra = "Dijkstra, \"Solution of a Problem in Concurrent Programming Control\"";
    public const string Knuth = "Knuth, \"Additional Comments on a Problem in Concurrent Programming Control\"";
    public const string Szymanski = "Szymański, \"A Simple Solution to Lamport's Concurrent Programming Problem with Linear Wait\"";
    public const string Fast = "Lamport, \"A Fast Mutual Exclusion Algorithm\"";
    public const string Tournament =
        "Peterson and Fischer, \"Economical Solutions for the Critical Section Problem in a Distributed System\"";
    public const string BlackWhite = "Taubenfeld, \"The Black-White Bakery Algorithm\"";
    public const string Scalable = "Mellor-Crummey and Scott, \"Algorithms for Scalable Synchronization on Shared-Memory Multiprocessors\"";
    public const string Craig = "Craig, \"Building FIFO and Priority-Queuing Spin Locks from Atomic Swap\"";
    public const string ReadersWriters = "Courtois, Heymans and Parnas, \"Concurrent Control with 'Readers' and 'Writers'\"";
    public const string Seqlock = "Lameter, \"Effective Synchronization on Linux/NUMA Systems\"";
    public const string FourSlot = "Simpson, \"Four-Slot Fully Asynchronous Communication Mechanism\"";
    public const string Treiber = "Treiber, \"Systems Programming: Coping with Parallelism\"";
    public const string Hazards = "Michael, \"Hazard Pointers: Safe Memory Reclamation for Lock-Free Objects\"";
    public const string Queues = "Michael and Scott, \"Simple, Fast, and Practical Non-Blocking and Blocking Concurrent Queue Algorithms\"";
    public const string Clocks = "Lamport, \"Time, Clocks, and the Ordering of Events in a Distributed System\"";
    public const string RicartAgrawala = "Ricart and Agrawala, \"An Optimal Algorithm for Mutual Exclusion in Computer Networks\"";
    public const string LeLann = "Le Lann, \"Distributed Systems: Towards a Formal Approach\"";
    public const string SuzukiKasami = "Suzuki and Kasami, \"A Distributed Mutual Exclusion Algorithm\"";
    public const string Maekawa = "Maekawa, \"A √N Algorithm for Mutual Exclusion in Decentralized Systems\"";
    public const string Abd = "Attiya, Bar-Noy and Dolev, \"Sharing Memory Robustly in Message-Passing Systems\"";
    public const string Leases =
        "Gray and Cheriton, \"Leases: An Efficient Fault-Tolerant Mechanism for Distributed File Cache Consistency\"";
    public const string Fencing = "Kleppmann, \"How to do distributed locking\"";

    /// <summary>Follows the source of a protocol that has not been held against its text.</summary>
    public const string FromMemory = ", from memory";
}

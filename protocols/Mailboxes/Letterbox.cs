namespace Doorway.Protocols;

/// <summary>The wait-free mailbox of section 4.5 (Figure 8), as a part for other protocols. Each side signals its count.</summary>
/// <param name="setup">Where to declare the registers.</param>
/// <param name="letters">The most letters that will be delivered, if that is known.</param>
/// <param name="owner">The owner's process. The other of the two is the postman.</param>
internal sealed class Letterbox(Setup setup, int? letters, int owner)
{
    /// <summary>Three rounds of four sussus accesses and a flag read each, and then the flag write.</summary>
    public const int MostStepsOfWrite = 16;

    private const int Owner = 0;
    private const int Postman = 1;

    private readonly BoundedSignaling<int, bool> signaling = new(
        setup,
        Domain.UpTo(letters),
        Domain.Bool,
        (removed, delivered) => removed < delivered,
        (0, 0),
        side => side ^ owner
    );

    private int counter;

    public RegisterArray<(bool Val, Timestamp TS)> Flags => signaling.Flags;

    /// <summary>Returns how many rounds it took.</summary>
    public Routine<int> Deliver() => signaling.Write(Postman, ++counter);

    public Routine<bool> Check() => signaling.Read(Owner);

    /// <summary>Only after <see cref="Check"/> has returned true. Seeing more letters, the owner leaves the flags as they are.</summary>
    public Routine<int> Remove() => signaling.Write(Owner, ++counter, leaveEarly: (removed, delivered) => delivered > removed);
}

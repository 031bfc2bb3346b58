namespace Doorway.Protocols;

/// <summary>Claim a free register, sleep until every rival's claim must have landed, and enter if yours is still there.</summary>
[Protocol(
    "fischer",
    Family = Families.TimedLocks,
    MaxProcesses = 64,
    Source = Papers.Fast + Papers.FromMemory,
    Summary = "One register and a delay, which must be more than --max-pause.",
    Flaw = "Unless pauses are bounded, a rival's claim can land after the delay."
)]
internal sealed class Fischer(Setup setup) : RoundsLock(setup)
{
    private readonly int delay = setup.Parameter("delay", 2, 0, 1000, "the ticks that a process sleeps after its claim");
    private readonly Register<int?> x = setup.Register("x", Domain.Optional(Domain.UpTo(setup.N - 1)), (int?)null, Atomic);

    protected override async Routine Enter(int i)
    {
        do
        {
            await x.Until(claimant => claimant is null);
            await x.Write(i);
            await Sleep(delay);
        } while (await x.Read() != i);
    }

    protected override async Routine Exit(int i) => await x.Write(null);
}

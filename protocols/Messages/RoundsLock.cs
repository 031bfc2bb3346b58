namespace Doorway.Protocols;

/// <summary>A lock whose processes each make at most <c>rounds</c> attempts, as its clocks or its tokens would otherwise keep a search from ending.</summary>
internal abstract class RoundsLock(Setup setup) : LockProtocol(setup)
{
    private readonly int? rounds = setup.Workload("rounds", 1, "how often each process tries to enter");

    protected override int? MostAttemptsOf(int i) => rounds;
}

namespace Doorway.Protocols;

/// <summary>A token goes round a ring for ever. A process that wants to enter keeps it until it has left.</summary>
[Protocol(
    "token-ring",
    Family = Families.MessageLocks,
    Processes = 3,
    MaxProcesses = 64,
    Source = Papers.LeLann + Papers.FromMemory,
    Summary = "One token goes round. It must be neither lost nor duplicated.",
    Claims = [Property.Exclusion, Property.DeadlockFreedom, Property.LockoutFreedom]
)]
internal sealed class TokenRing : RoundsLock
{
    private readonly Network<Token> network;
    private bool wants;
    private bool has;

    public TokenRing(Setup setup)
        : base(setup) => network = setup.Network<Token>(Handle, inFlight: (From: N - 1, To: 0, new()));

    protected override Routine Doorway(int i)
    {
        wants = true;
        return default;
    }

    protected override async Routine Enter(int i) => await WaitUntil(() => has);

    protected override Routine Exit(int i)
    {
        (wants, has) = (false, false);
        network.Send((i + 1) % N, new());
        return default;
    }

    private void Handle(int i, int j, Token token)
    {
        if (wants && !has)
            has = true;
        else
            network.Send((i + 1) % N, token);
    }

    private sealed record Token;
}

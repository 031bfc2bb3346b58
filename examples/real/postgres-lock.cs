#:package DistributedLock.Postgres@1.3.2

using Medallion.Threading.Postgres;

/// <summary>An advisory lock. It has no lease, and is held for as long as its connection lasts.</summary>
[Protocol("postgres-lock")]
public sealed class PostgresLock(RealSetup setup) : RealLock(setup)
{
    private readonly Service postgres = setup.Service("postgres", "127.0.0.1:5432");
    private PostgresDistributedLock theLock = null!;

    protected override Task Connect()
    {
        var isBare = postgres.ConnectionString == postgres.Address;
        var connection = isBare ? $"Host={postgres.Host};Port={postgres.Port};Username=postgres" : postgres.ConnectionString;
        theLock = new(new PostgresAdvisoryLockKey(Setup.Key, allowHashing: true), connection);
        return Task.CompletedTask;
    }

    protected override async Task<Grant> Acquire(CancellationToken stop) => new(await theLock.AcquireAsync(null, stop));
}

using Microsoft.Extensions.DependencyInjection;

public interface ILockGrain : IGrainWithStringKey
{
    /// <summary>It may be sent again, as a caller cannot know whether a call that failed has arrived.</summary>
    Task<bool> TryAcquire(SiloAddress silo, Guid hold);

    Task Release(Guid hold);
}

/// <summary>It has its holder only in memory, so the activation that follows the death of its silo takes the lock to be free.</summary>
public sealed class LockGrain(IClusterMembershipService cluster) : Grain, ILockGrain
{
    private (SiloAddress Silo, Guid Hold)? holder;

    public Task<bool> TryAcquire(SiloAddress silo, Guid hold)
    {
        if (holder is not { } held || cluster.CurrentSnapshot.GetSiloStatus(held.Silo) == SiloStatus.Dead)
            holder = (silo, hold);
        return Task.FromResult(holder.Value.Hold == hold);
    }

    public Task Release(Guid hold)
    {
        if (holder?.Hold == hold)
            holder = null;
        return Task.CompletedTask;
    }
}

[Protocol("forgetful-grain")]
public sealed class ForgetfulLock(RealSetup setup) : RealLock(setup)
{
    protected override async Task<Grant> Acquire(CancellationToken stop)
    {
        var grain = Setup.Grains().GetGrain<ILockGrain>(Setup.Key);
        var (silo, hold) = (Setup.Host.GetRequiredService<ILocalSiloDetails>().SiloAddress, Guid.NewGuid());
        await Until(() => grain.TryAcquire(silo, hold), stop);
        return new(() =>
            Until(
                async () =>
                {
                    await grain.Release(hold);
                    return true;
                },
                stop
            )
        );
    }

    private static async Task Until(Func<Task<bool>> call, CancellationToken stop)
    {
        while (true)
        {
            try
            {
                if (await call().WaitAsync(TimeSpan.FromSeconds(1), CancellationToken.None))
                    return;
            }
            catch (Exception)
            {
                // The grain's silo has died, and it will be activated on another.
            }

            await Task.Delay(10, stop);
        }
    }
}

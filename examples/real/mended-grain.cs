using Microsoft.Extensions.DependencyInjection;

public interface ILockGrain : IGrainWithStringKey
{
    /// <summary>It may be sent again, as a caller cannot know whether a call that failed has arrived.</summary>
    Task<bool> TryAcquire(SiloAddress silo, Guid hold);

    Task Release(Guid hold);
}

[GenerateSerializer]
public sealed record Holder(SiloAddress? Silo = null, Guid Hold = default);

/// <summary>
/// The twin of the forgetful grain stores its holder before it answers. It frees the lock of a holder whose silo is declared dead, which is safe
/// only where such a silo is surely not just paused.
/// </summary>
public sealed class LockGrain([PersistentState("holder")] IPersistentState<Holder?> holder, IClusterMembershipService cluster)
    : Grain,
        ILockGrain
{
    public async Task<bool> TryAcquire(SiloAddress silo, Guid hold)
    {
        if (holder.State?.Silo is not { } held || cluster.CurrentSnapshot.GetSiloStatus(held) == SiloStatus.Dead)
            await Store(new(silo, hold));
        return holder.State!.Hold == hold;
    }

    public Task Release(Guid hold) => holder.State?.Hold == hold ? Store(new()) : Task.CompletedTask;

    private async Task Store(Holder next)
    {
        holder.State = next;
        try
        {
            await holder.WriteStateAsync();
        }
        catch
        {
            // Nobody knows what is stored now, so the next activation must read it.
            DeactivateOnIdle();
            throw;
        }
    }
}

[Protocol("mended-grain")]
public sealed class MendedLock(RealSetup setup) : RealLock(setup)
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

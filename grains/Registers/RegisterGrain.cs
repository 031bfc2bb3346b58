using Microsoft.Extensions.DependencyInjection;
using Orleans.Concurrency;
using Orleans.Placement;
using Orleans.Storage;

namespace Doorway.Grains;

// Reentrant for the parked reads. An access happens within one turn or, if it must wait for storage or for a revival, under the gate.
[Reentrant, HomePlacement, Immovable, GrainType("doorway.register")]
internal sealed class RegisterGrain(SiloClock wall, ILocalSiloDetails silo) : Grain, IRegisterGrain, IDisposable
{
    /// <summary>With <see cref="StoredId"/>, part of the stored format: it makes the key.</summary>
    private const string Storage = "registers";

    /// <summary>For an access that finds the register held.</summary>
    private const int LeastParkMs = 5;

    private readonly int here = silo.SiloAddress.GetConsistentHashCode();
    private readonly SemaphoreSlim gate = new(1);
    private readonly GrainState<StoredRegister> stored = new(new());
    private RegisterKey key;
    private RegisterServer state = null!;
    private IGrainStorage? storage;
    private bool isReady;
    private bool isSpoiled;
    private TaskCompletionSource? parked;
    private Timer? poll;

    private GrainId StoredId => GrainId.Create(GrainType.Create("register"), this.GetGrainId().Key);

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        key = RegisterKey.Parse(this.GetPrimaryKeyString());
        state = new(key, wall, here);
        storage = key.IsDurable ? FindStorage() : null;
        isReady = key.Round is not null && key.Home == here && storage is null;
        DelayDeactivation(RunOptions.GrainLifetime);
        return Task.CompletedTask;
    }

    public ValueTask<AccessReply> Serve(AccessRequest request) =>
        request.ParkAt == state.Version || state.IsHeldAgainst(request.Process) ? Park(request) : Perform(request);

    public Task Prepare()
    {
        isReady = true;
        return storage?.WriteStateAsync(Storage, StoredId, Stored()) ?? Task.CompletedTask;
    }

    public Task<AccessReply> Ban(int process, int life) => Guarded(() => state.Ban(process, life));

    public Task<AccessReply> Evict(int process, int life, LastBlock last) => Guarded(() => state.Evict(process, life, last));

    public Task<AccessReply> Reset(int process, long? value, long clock) => Guarded(() => state.Reset(process, value, clock));

    public async Task Free()
    {
        DeactivateOnIdle();
        if (storage is null)
            return;
        if (!isReady)
            await storage.ReadStateAsync(Storage, StoredId, stored);
        await storage.ClearStateAsync(Storage, StoredId, stored);
    }

    public void Dispose()
    {
        poll?.Dispose();
        gate.Dispose();
    }

    private IGrainStorage FindStorage() =>
        ServiceProvider.GetService<RegisterStorage>()?.Provider
        ?? new VaultStorage(GrainFactory.GetGrain<IVaultGrain>(key.Run), $"{key.RegisterId}/{key.Round}");

    // A parked read holds back its process's watermark, and so the monitor. It returns soon, and is sent again.
    private async ValueTask<AccessReply> Park(AccessRequest request)
    {
        var change = Volatile.Read(ref parked);
        if (change is null)
        {
            parked = change = new(TaskCreationOptions.RunContinuationsAsynchronously);
            (poll ??= new(_ => Wake())).Change(Math.Max(request.ParkMs, LeastParkMs), Timeout.Infinite);
        }

        await change.Task;
        return await Perform(request);
    }

    // Also called on the timer's thread.
    private void Wake() => Interlocked.Exchange(ref parked, null)?.SetResult();

    private ValueTask<AccessReply> Perform(AccessRequest request)
    {
        if (!isReady || storage is not null)
            return new(Guarded(request));
        var before = state.Version;
        var reply = state.Serve(request);
        if (state.Version != before)
            Wake();
        return new(reply);
    }

    private Task<AccessReply> Guarded(AccessRequest request) => Guarded(() => state.Serve(request));

    private async Task<AccessReply> Guarded(Func<AccessReply> action)
    {
        await gate.WaitAsync();
        try
        {
            if (isSpoiled)
                throw new OrleansException("this activation of the register has been superseded");
            if (!isReady)
                await TakeOver();
            var before = state.Version;
            var reply = action();
            if (state.Version == before)
                return reply;
            if (storage is not null)
                await storage.WriteStateAsync(Storage, StoredId, Stored());
            Wake();
            return reply;
        }
        catch
        {
            // What is in memory may not be what is stored: a newer activation holds the ETag, or Redis is away.
            isSpoiled = true;
            DeactivateOnIdle();
            throw;
        }
        finally
        {
            gate.Release();
        }
    }

    private async Task TakeOver()
    {
        if (storage is not null)
            await storage.ReadStateAsync(Storage, StoredId, stored);
        if (stored.RecordExists)
            state.Load(stored.State!);
        if (stored.RecordExists || key.Round is null || key.Home != here)
        {
            var isNewRound = key.Round is not null && storage is not null;
            state.Succeed(await GrainFactory.GetGrain<IMonitorGrain>(key.Run).TakeOver(), valueIsLost: !stored.RecordExists && !isNewRound);

            // Writing at once changes the ETag, so that the activation before this one can write no more.
            if (storage is not null)
                await storage.WriteStateAsync(Storage, StoredId, Stored());
        }

        isReady = true;
    }

    private GrainState<StoredRegister> Stored()
    {
        stored.State = state.Save();
        return stored;
    }
}

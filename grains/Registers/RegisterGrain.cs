using Orleans.Concurrency;

namespace Doorway.Grains;

// Reentrant for the parked reads alone: every access itself happens within one turn.
[Reentrant, HomePlacement]
internal sealed class RegisterGrain(SiloClock wall, ILocalSiloDetails silo) : Grain, IRegisterGrain, IDisposable
{
    /// <summary>A parked read holds back its process's watermark, and so the monitor. It returns this soon, and is sent again.</summary>
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(25);

    private readonly HybridClock clock = new(wall);
    private readonly int here = silo.SiloAddress.GetConsistentHashCode();
    private Cell cell = null!;
    private Rng flicker = null!;
    private long version;
    private TaskCompletionSource? parked;
    private Timer? poll;

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        var key = RegisterKey.Parse(this.GetPrimaryKeyString());
        (cell, flicker) = (new(key.Rules, key.Initial), new(Rng.Derive(key.Seed, ~((long)key.Round << 32 | (uint)key.Slot))));
        DelayDeactivation(RunPlan.GrainLifetime);
        return Task.CompletedTask;
    }

    public ValueTask<Reply> Serve(Access request) => request.ParkAt == version ? Park(request) : new(Perform(request));

    public Task Prepare() => Task.CompletedTask;

    public Task Free()
    {
        DeactivateOnIdle();
        return Task.CompletedTask;
    }

    public void Dispose() => poll?.Dispose();

    private async ValueTask<Reply> Park(Access request)
    {
        var change = Volatile.Read(ref parked);
        if (change is null)
        {
            parked = change = new(TaskCreationOptions.RunContinuationsAsynchronously);
            (poll ??= new(_ => Wake())).Change(Poll, Timeout.InfiniteTimeSpan);
        }

        await change.Task;
        return Perform(request);
    }

    // Also called on the timer's thread.
    private void Wake() => Interlocked.Exchange(ref parked, null)?.SetResult();

    private Reply Perform(Access request)
    {
        var access = new Event { Kind = (EventKind)request.Kind, Process = request.Process, Written = request.Written };
        var stamp = clock.Next(request.Clock);
        if (request.Expected is { } expected && !cell.Allows(access, expected)) return new(cell.Stored, stamp, version, here, Refused: true);
        access.Value = request.Expected ?? cell.Draw(access, flicker);
        if (access.Kind != EventKind.Read)
        {
            cell.Apply(access);
            version++;
            Wake();
        }

        return new(access.Value, stamp, version, here, Refused: false);
    }
}

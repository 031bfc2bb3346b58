using System.Collections.Concurrent;
using System.Net.Sockets;

namespace Doorway.Grains.Tests;

/// <summary>What the processes of one run share, in place of a server.</summary>
internal sealed class ToyServer
{
    private static readonly ConcurrentDictionary<string, ToyServer> ByRun = [];

    private readonly Dictionary<int, bool> holders = [];
    private long tickets;

    public ConcurrentQueue<long> Items { get; } = [];

    public ConcurrentDictionary<int, CancellationTokenSource> Leases { get; } = [];

    public long Served { get; private set; }

    public static ToyServer Of(RealSetup setup) => ByRun.GetOrAdd(setup.Key, _ => new());

    public long NextTicket() => Interlocked.Increment(ref tickets);

    public async Task Enter(int process, bool isShared, int mostShared, CancellationToken stop, Func<bool>? isItsTurn = null)
    {
        while (true)
        {
            lock (holders)
            {
                var hasRoom = holders.Count == 0 || isShared && holders.Count < mostShared && !holders.ContainsValue(false);
                if (hasRoom && isItsTurn?.Invoke() != false)
                {
                    holders[process] = isShared;
                    Served++;
                    return;
                }
            }

            await Task.Delay(2, stop);
        }
    }

    public Task Leave(int process)
    {
        lock (holders)
            holders.Remove(process);
        return Task.CompletedTask;
    }

    public void ForgetHolders()
    {
        lock (holders)
            holders.Clear();
    }
}

public enum ToyFlaw
{
    None,
    FallingTokens,
    Barging,
    Throws,
    Refuses,
    HangsInRelease,
    CannotConnect,
    OnlyOneCanAcquire,
}

/// <summary>A ticket lock with tokens and leases, which its faults take away with a warning or without.</summary>
[Protocol("toy-lock")]
public sealed class ToyLock : RealLock
{
    private readonly ToyFlaw flaw;
    private int attempts;

    public ToyLock(RealSetup setup)
        : base(setup)
    {
        flaw = (ToyFlaw)setup.Parameter("flaw", 0, 0, 10, "what is wrong with it");
        setup.Fault("forget", () => Task.Run(Server.ForgetHolders));
        setup.Fault("warn", () => Task.WhenAll(Server.Leases.Values.Select(lease => lease.CancelAsync())), touchesData: false);
        setup.Fault("crash", () => throw new IOException("no route to redis://me:hunter2@host"));
    }

    private ToyServer Server => ToyServer.Of(Setup);

    protected override Task Connect() =>
        flaw == ToyFlaw.CannotConnect ? throw new IOException("refused: Password=hunter2;") : Task.CompletedTask;

    protected override async Task<Grant> Acquire(CancellationToken stop)
    {
        if (flaw == ToyFlaw.Refuses || flaw == ToyFlaw.Throws && attempts++ % 2 == 0)
            return flaw == ToyFlaw.Refuses ? Grant.Refused : throw new TimeoutException("the server is busy");
        if (flaw == ToyFlaw.OnlyOneCanAcquire && Setup.Process > 0)
            throw new IOException("not you");
        var ticket = Server.NextTicket();
        Queued();
        await Mark("ticketed");
        await Server.Enter(Setup.Process, isShared: false, 0, stop, () => flaw == ToyFlaw.Barging || Server.Served + 1 == ticket);
        var lease = Server.Leases[Setup.Process] = new();
        return new(() =>
            flaw == ToyFlaw.HangsInRelease ? Task.Delay(Timeout.Infinite, CancellationToken.None) : Server.Leave(Setup.Process)
        )
        {
            Token = flaw == ToyFlaw.FallingTokens ? -ticket : Server.Served,
            Lost = lease.Token,
        };
    }
}

/// <summary>It claims room for two, and has as much as its parameter says.</summary>
[Protocol("toy-semaphore")]
public sealed class ToySemaphore(RealSetup setup) : RealLock(setup)
{
    private readonly int room = setup.Parameter("room", 2, 1, 9, "how many it lets in");

    protected override int? MostInside => 2;

    protected override async Task<Grant> Acquire(CancellationToken stop)
    {
        await ToyServer.Of(Setup).Enter(Setup.Process, isShared: true, room, stop);
        return new(() => ToyServer.Of(Setup).Leave(Setup.Process));
    }
}

[Protocol("toy-readers")]
public sealed class ToyReaders(RealSetup setup) : RealLock(setup)
{
    private readonly bool writersShare = setup.Parameter("writers-share", 0, 0, 1, "whether a writer enters as a reader") == 1;

    protected override Task<Grant> Acquire(CancellationToken stop) => Enter(writersShare, stop);

    protected override Task<Grant> AcquireShared(CancellationToken stop) => Enter(isShared: true, stop);

    private async Task<Grant> Enter(bool isShared, CancellationToken stop)
    {
        await ToyServer.Of(Setup).Enter(Setup.Process, isShared, int.MaxValue, stop);
        return new(() => ToyServer.Of(Setup).Leave(Setup.Process));
    }
}

/// <summary>A queue whose every call waits for an echo from its service, and takes effect even if its caller has given up by then.</summary>
[Protocol("toy-queue")]
public sealed class ToyFifo : RealQueue
{
    private readonly Service echo;
    private readonly bool makesUpOnLoss;

    public ToyFifo(RealSetup setup)
        : base(setup)
    {
        echo = setup.Service("echo", "127.0.0.1:1");
        makesUpOnLoss = setup.Parameter("makes-up", 0, 0, 1, "whether it makes up an item when a reply is lost") == 1;
    }

    protected override TimeSpan Timeout => TimeSpan.FromMilliseconds(makesUpOnLoss ? 60_000 : 200);

    protected override async Task Enqueue(long item, CancellationToken stop)
    {
        await Echo();
        ToyServer.Of(Setup).Items.Enqueue(item);
    }

    protected override async Task<long?> Dequeue(CancellationToken stop)
    {
        await Echo();
        return ToyServer.Of(Setup).Items.TryDequeue(out var item) ? item : null;
    }

    private async Task Echo()
    {
        try
        {
            await EchoOnce();
        }
        catch (IOException) when (makesUpOnLoss)
        {
            ToyServer.Of(Setup).Items.Enqueue(-1);
        }
    }

    private async Task EchoOnce()
    {
        using var client = new TcpClient();
        await client.ConnectAsync(echo.Host, echo.Port);
        await client.GetStream().WriteAsync(new byte[1]);
        await client.GetStream().ReadExactlyAsync(new byte[1]);
    }
}

public interface IToyLockGrain : IGrainWithStringKey
{
    Task<bool> TryAcquire();

    Task Release();

    Task Deactivate();
}

public sealed class ToyLockGrain : Grain, IToyLockGrain
{
    private bool isHeld;

    public Task<bool> TryAcquire()
    {
        var wasFree = !isHeld;
        isHeld = true;
        return Task.FromResult(wasFree);
    }

    public Task Release()
    {
        isHeld = false;
        return Task.CompletedTask;
    }

    public Task Deactivate()
    {
        DeactivateOnIdle();
        return Task.CompletedTask;
    }
}

[Protocol("toy-grain")]
public sealed class ToyGrainLock : RealLock
{
    public ToyGrainLock(RealSetup setup)
        : base(setup) => setup.Fault("deactivate", () => Grain.Deactivate());

    private IToyLockGrain Grain => Setup.Grains().GetGrain<IToyLockGrain>(Setup.Key);

    protected override async Task<Grant> Acquire(CancellationToken stop)
    {
        while (!await Grain.TryAcquire())
            await Task.Delay(2, stop);
        return new(Grain.Release);
    }
}

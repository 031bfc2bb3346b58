using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Threading.Channels;

namespace Doorway.Grains;

/// <summary>
/// One process's link to a service: a port on loopback whose connections are passed on. A cut link passes nothing, not even a close, and like
/// TCP it delivers all when it mends.
/// </summary>
internal sealed class Relay : IDisposable
{
    private const int ChunkBytes = 16 << 10;
    private const int MostChunksUnderWay = 256;

    private readonly ServiceAddress service;
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource closed = new();
    private readonly HashSet<(Socket Near, Socket Far)> connections = [];
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly List<(TimeSpan Until, TimeSpan Lag)> slowings = [];
    private readonly Lock gate = new();
    private TimeSpan cutUntil;
    private (Task Until, TaskCompletionSource HasCome)? withheld;
    private bool hasBeenUsed;

    public Relay(ServiceAddress service)
    {
        this.service = service;
        listener.Start();
        Address = service.Through(((IPEndPoint)listener.LocalEndpoint).Port);
        Accept(closed.Token).Ignore();
    }

    public ServiceAddress Address { get; }

    /// <summary>The number of connections that are open now, or null if there has never been one.</summary>
    public int? Suffer(Affliction fault)
    {
        lock (gate)
        {
            var (open, until) = (connections.Count, clock.Elapsed + fault.Length);
            if (fault.Kind == InjectionKind.CutLink)
                cutUntil = until > cutUntil ? until : cutUntil;
            else if (fault.Kind == InjectionKind.SlowLink)
                slowings.Add((until, fault.Lag));
            else
                connections.ToList().ForEach(Reset);
            return hasBeenUsed ? open : null;
        }
    }

    /// <summary>Passes on nothing from the service for a while. The task ends when something has come.</summary>
    public Task WithholdReplies(Task until)
    {
        var hasCome = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (gate)
            withheld = (until, hasCome);
        return hasCome.Task;
    }

    public void Dispose()
    {
        closed.Cancel();
        listener.Dispose();
    }

    private void Reset((Socket Near, Socket Far) connection)
    {
        lock (gate)
            connections.Remove(connection);

        // Closing with no time to linger sends a reset.
        connection.Far.Close(0);
        connection.Near.Close(0);
    }

    private async Task Accept(CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            try
            {
                Serve(await listener.AcceptSocketAsync(stop), stop).Ignore();
            }
            catch (SocketException)
            {
                // That caller has hung up before it was accepted, or there are no descriptors just now.
                await Task.Delay(10, stop);
            }
        }
    }

    private async Task Serve(Socket near, CancellationToken stop)
    {
        var far = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        lock (gate)
        {
            connections.Add((near, far));
            hasBeenUsed = true;
        }

        try
        {
            near.NoDelay = true;
            await Passage(DueTime(), stop);
            await far.ConnectAsync(service.Host, service.Port, stop);

            // One direction may end well while the other goes on, but a failure of either is the end of both.
            await foreach (var direction in Task.WhenEach(Pass(near, far, isReply: false, stop), Pass(far, near, isReply: true, stop)))
                await direction;
            near.Dispose();
            far.Dispose();
        }
        finally
        {
            Reset((near, far));
        }
    }

    private async Task Pass(Socket from, Socket to, bool isReply, CancellationToken stop)
    {
        var chunks = System.Threading.Channels.Channel.CreateBounded<(byte[]? Bytes, TimeSpan Due)>(MostChunksUnderWay);
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(stop);
        Receive(from, chunks.Writer, ended.Token).Ignore();
        try
        {
            await foreach (var (bytes, due) in chunks.Reader.ReadAllAsync(stop))
            {
                await (isReply ? Withholding() : Task.CompletedTask);
                await Passage(due, stop);
                if (bytes is [])
                    break;
                await to.SendAsync(bytes ?? throw new IOException("the connection was reset"), stop);
            }

            to.Shutdown(SocketShutdown.Send);
        }
        finally
        {
            await ended.CancelAsync();
        }
    }

    /// <summary>The last chunk is empty after a close, and null after a failure, so that these take as long to cross as data does.</summary>
    private async Task Receive(Socket from, ChannelWriter<(byte[]?, TimeSpan)> chunks, CancellationToken stop)
    {
        var buffer = new byte[ChunkBytes];
        try
        {
            int count;
            do
            {
                count = await from.ReceiveAsync(buffer, stop);
                await chunks.WriteAsync((buffer[..count], DueTime()), stop);
            } while (count > 0);
        }
        catch (Exception thrown) when (thrown is SocketException or ObjectDisposedException)
        {
            await chunks.WriteAsync((null, DueTime()), stop);
        }
    }

    private Task Withholding()
    {
        lock (gate)
        {
            withheld?.HasCome.TrySetResult();
            return withheld?.Until ?? Task.CompletedTask;
        }
    }

    private TimeSpan DueTime()
    {
        lock (gate)
        {
            slowings.RemoveAll(slowing => slowing.Until <= clock.Elapsed);
            return slowings.Aggregate(clock.Elapsed, (due, slowing) => due + slowing.Lag);
        }
    }

    private async Task Passage(TimeSpan due, CancellationToken stop)
    {
        while (true)
        {
            TimeSpan left;
            lock (gate)
                left = (cutUntil > due ? cutUntil : due) - clock.Elapsed;
            if (left <= TimeSpan.Zero)
                return;
            await Task.Delay(left + TimeSpan.FromMilliseconds(1), stop);
        }
    }
}

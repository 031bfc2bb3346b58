using System.Diagnostics;
using System.Net.Sockets;

namespace Doorway.Grains.Tests;

[Quick]
public sealed class RelayTests : IDisposable
{
    private static readonly TimeSpan Short = TimeSpan.FromMilliseconds(100);

    private readonly EchoServer server = new();
    private readonly Relay relay;
    private readonly TcpClient client = new();

    public RelayTests() => relay = new(ServiceAddress.Parse("echo", server.Address));

    private static CancellationToken Stop => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_cut_link_holds_everything_back_and_loses_nothing()
    {
        Assert.Null(relay.Suffer(new(InjectionKind.ResetLink, default, default, null)));
        await Connect();
        var watch = Stopwatch.StartNew();
        Assert.Equal(1, relay.Suffer(new(InjectionKind.CutLink, Short, default, null)));
        byte[] sent = [.. Enumerable.Range(0, 100_000).Select(k => (byte)(k % 251))];
        Assert.Equal(sent, await Echo(sent));
        Assert.True(watch.Elapsed >= Short);
    }

    [Fact]
    public async Task A_slowed_link_lags_each_way()
    {
        await Connect();
        relay.Suffer(new(InjectionKind.SlowLink, TimeSpan.FromMinutes(5), Short, null));
        var watch = Stopwatch.StartNew();
        await Echo([1]);
        Assert.True(watch.Elapsed >= 2 * Short);
    }

    [Fact]
    public async Task A_reset_ends_the_connection_and_a_close_is_passed_on()
    {
        await Connect();
        using var other = new TcpClient(relay.Address.Host, relay.Address.Port);
        var stream = other.GetStream();
        other.Client.Shutdown(SocketShutdown.Send);
        Assert.Equal(0, await stream.ReadAsync(new byte[1], Stop));
        var reading = client.GetStream().ReadExactlyAsync(new byte[1], Stop).AsTask();
        relay.Suffer(new(InjectionKind.ResetLink, default, default, null));
        Assert.IsType<SocketException>((await Assert.ThrowsAsync<IOException>(() => reading)).InnerException);
    }

    public void Dispose()
    {
        client.Dispose();
        relay.Dispose();
        server.Dispose();
    }

    private async Task Connect()
    {
        await client.ConnectAsync(relay.Address.Host, relay.Address.Port, Stop);
        await Echo([0]);
    }

    private async Task<byte[]> Echo(byte[] bytes)
    {
        var echoed = new byte[bytes.Length];
        await Task.WhenAll(client.GetStream().WriteAsync(bytes, Stop).AsTask(), client.GetStream().ReadExactlyAsync(echoed, Stop).AsTask());
        return echoed;
    }
}

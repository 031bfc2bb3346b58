using System.Net;
using System.Net.Sockets;

namespace Doorway.Grains.Tests;

internal sealed class EchoServer : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);

    public EchoServer()
    {
        listener.Start();
        Accept().Ignore();
    }

    public string Address => $"{listener.LocalEndpoint}";

    public void Dispose() => listener.Dispose();

    private static async Task Serve(TcpClient client)
    {
        using (client)
            await client.GetStream().CopyToAsync(client.GetStream());
    }

    private async Task Accept()
    {
        while (true)
            Serve(await listener.AcceptTcpClientAsync()).Ignore();
    }
}

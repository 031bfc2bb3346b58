using System.Buffers;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Server.Kestrel.Core.Features;

namespace Doorway.Dashboard;

/// <summary>
/// Lets one port without TLS take both HTTP/1.1 and gRPC, which needs HTTP/2. Kestrel chooses between the two only by what TLS has agreed.
/// So a connection that opens with the preface of HTTP/2 is given the features with which TLS would have said so.
/// </summary>
internal sealed class BothProtocols : ITlsConnectionFeature, ITlsApplicationProtocolFeature
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    public X509Certificate2? ClientCertificate { get; set; }

    public ReadOnlyMemory<byte> ApplicationProtocol { get; } = "h2"u8.ToArray();

    private static ReadOnlySpan<byte> Preface => "PRI "u8;

    public static ConnectionDelegate Before(ConnectionDelegate next) =>
        async connection =>
        {
            if (await OpensWithPreface(connection) is not { } isHttp2)
                return;
            if (isHttp2)
            {
                var agreed = new BothProtocols();
                connection.Features.Set<ITlsConnectionFeature>(agreed);
                connection.Features.Set<ITlsApplicationProtocolFeature>(agreed);
            }

            await next(connection);
        };

    public Task<X509Certificate2?> GetClientCertificateAsync(CancellationToken cancellationToken) => Task.FromResult(ClientCertificate);

    /// <summary>Null if the client says nothing. What it has said is left to be read.</summary>
    private static async Task<bool?> OpensWithPreface(ConnectionContext connection)
    {
        using var patience = new CancellationTokenSource(Patience);
        try
        {
            var said = (await connection.Transport.Input.ReadAtLeastAsync(Preface.Length, patience.Token)).Buffer;
            var isPreface = said.Length >= Preface.Length && Preface.SequenceEqual(said.Slice(0, Preface.Length).ToArray());
            connection.Transport.Input.AdvanceTo(said.Start);
            return isPreface;
        }
        catch (Exception thrown) when (thrown is OperationCanceledException or IOException)
        {
            return null;
        }
    }
}

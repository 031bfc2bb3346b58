using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Doorway.Silo;

/// <summary>A web server that takes nothing from its surroundings, and listens on loopback unless told otherwise.</summary>
internal static class WebHosting
{
    /// <summary>What <c>*</c> means. A socket on every address of IPv6 takes those of IPv4 too.</summary>
    public static IPAddress EveryAddress => Socket.OSSupportsIPv6 ? IPAddress.IPv6Any : IPAddress.Any;

    public static WebApplicationBuilder Builder(string? urls)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls(Addresses(urls).Select(url => url.GetLeftPart(UriPartial.Authority)).ToArray());
        builder.Services.AddRoutingCore().AddSingleton<IHostLifetime, EmbeddedHost>();
        return builder;
    }

    public static Uri[] Addresses(string? urls) =>
        Array.ConvertAll((urls ?? "http://127.0.0.1:0").Split(';', StringSplitOptions.TrimEntries), Address);

    public static async Task Start(IHost app, CancellationToken stop)
    {
        try
        {
            await app.StartAsync(stop);
        }
        catch (Exception thrown) when (thrown.GetBaseException() is SocketException cause)
        {
            throw new BadInputException(
                $"cannot listen: {(thrown is IOException ? thrown.Message : cause.Message).TrimEnd('.')}; choose another address or port",
                thrown
            );
        }
    }

    private static Uri Address(string text)
    {
        var every = Socket.OSSupportsIPv6 ? "//[::]" : "//0.0.0.0";
        var plain = text.Replace("//*", every).Replace("//+", every).Replace("//localhost:0", "//127.0.0.1:0");
        return
            Uri.TryCreate(plain, UriKind.Absolute, out var url)
            && url is { Scheme: "http", PathAndQuery: "/" }
            && (url.HostNameType != UriHostNameType.Dns || url.Host == "localhost")
            ? url
            : throw new BadInputException($"'{text}' is no address to listen on; write it like http://127.0.0.1:8080");
    }
}

using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace Doorway.Dashboard;

/// <summary>Where the dashboard listens, and which requests it lets in.</summary>
internal sealed class AccessControl
{
    public const string RunPages = "/runs";

    private const int ShortestToken = 16;
    private const string Cookie = "doorway-token";

    private readonly string? token;

    /// <summary>The other two are for messages: what listens, and the flag that gives it a token.</summary>
    public AccessControl(string? urls, string? token, string who = "the dashboard", string flag = "--token")
    {
        Urls = urls;
        this.token = string.IsNullOrEmpty(token) ? null : token;
        if (this.token is null && Array.Find(WebHosting.Addresses(urls), url => !url.IsLoopback) is { } open)
            throw new BadInputException(
                $"{open.Authority} is beyond loopback, where {who} needs a secret; add {flag}, or set DOORWAY_TOKEN"
            );
        if (this.token?.Length < ShortestToken)
            throw new BadInputException($"a token needs at least {ShortestToken} characters; try the output of: openssl rand -hex 16");
    }

    public string? Urls { get; }

    /// <summary>What may be posted besides JSON. None may be a type that a form can send.</summary>
    public string[] OtherContentTypes { get; init; } = [];

    public bool NeedsToken => token is not null;

    public Task Admit(HttpContext context, RequestDelegate next)
    {
        var request = context.Request;
        var response = context.Response;
        response.Headers.ContentSecurityPolicy =
            "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'; form-action 'none'; base-uri 'none'";
        response.Headers.XContentTypeOptions = "nosniff";
        response.Headers.CacheControl = "no-store";
        response.Headers["Referrer-Policy"] = "same-origin";
        if (token is not null && Knows(request.Query["token"]) && HttpMethods.IsGet(request.Method))
        {
            // Out of the address bar, and so out of the browser's history. Lax, or a run's address would not open from a link elsewhere.
            response.Cookies.Append(Cookie, token, new() { HttpOnly = true, SameSite = SameSiteMode.Lax });
            response.Redirect(request.Path.StartsWithSegments(RunPages) ? request.Path.ToUriComponent() : "/");
            return Task.CompletedTask;
        }

        return Refusal(request) is var (status, why)
            ? Results.Json(new { Error = why }, statusCode: status).ExecuteAsync(context)
            : next(context);
    }

    private (int, string)? Refusal(HttpRequest request)
    {
        if (
            token is not null
            && !Knows(request.Cookies[Cookie])
            && !Knows(request.Headers.Authorization.ToString().Split("Bearer ").ElementAtOrDefault(1))
        )
            return (401, "this dashboard needs its token: add ?token=... to the address, or send it as a Bearer token");

        // A web page can point a name of its own at 127.0.0.1, and would then count as the same origin.
        if (token is null && !(Uri.TryCreate($"http://{request.Host}", UriKind.Absolute, out var host) && host.IsLoopback))
            return (403, "without a token, the dashboard answers only to localhost and loopback addresses");
        if (HttpMethods.IsGet(request.Method))
            return null;
        if (
            request.Headers.Origin is [{ } origin, ..]
            && !(
                Uri.TryCreate(origin, UriKind.Absolute, out var from)
                && from.Authority.Equals(request.Host.Value, StringComparison.OrdinalIgnoreCase)
            )
        )
            return (403, "only the dashboard's own page may change anything");

        // No form can send these, and a script from elsewhere would need a permission that is never given.
        var isUpload = request is { Path.Value: "/api/traces" or "/api/histories", ContentType: TraceUpload.ContentType };
        return request.HasJsonContentType() || isUpload || OtherContentTypes.Contains(request.ContentType?.Split(';', '+')[0])
            ? null
            : (
                415,
                $"send application/json, or {(OtherContentTypes is [var other, ..] ? other : $"a trace as {TraceUpload.ContentType}")}"
            );
    }

    private bool Knows(string? offered) =>
        offered is not null && CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(offered), Encoding.UTF8.GetBytes(token!));
}

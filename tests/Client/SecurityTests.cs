using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Doorway.Silo;

namespace Doorway.Client.Tests;

/// <summary>Certificates and passwords, with real silos and a real Redis.</summary>
[Collection(Lanes.Others)]
public sealed class SecurityTests : IDisposable
{
    private const string ServerAuth = "1.3.6.1.5.5.7.3.1";
    private const string ClientAuth = "1.3.6.1.5.5.7.3.2";

    private readonly Scratch scratch = new();

    [Long]
    [Fact]
    public async Task With_mutual_TLS_only_certificates_of_the_clusters_authority_get_in_directly_or_through_intermediates()
    {
        var (ours, theirs) = (Authority("ours"), Authority("theirs"));
        var (east, west) = (Authority("east", ours), Authority("west", ours));
        var trust = $"--tls-ca {scratch["ours.pem"]}";
        File.WriteAllText(scratch["both.pem"], $"{ours.ExportCertificatePem()}\n{theirs.ExportCertificatePem()}");
        using var cluster = await RedisCluster.Start();
        await cluster.Add([
            cluster.NewSilo(0, $"{Leaf("a", [east], ServerAuth, ClientAuth)} {trust}"),
            cluster.NewSilo(1, $"{Leaf("b", [ours])} {trust}"),
        ]);
        var run = $"run bakery --duration 300ms --redis {cluster.Address}";
        var outcome = await Tool.Run($"{run} {Leaf("tool", [west], ClientAuth)} {trust}");
        Assert.True(outcome.Status == 0, outcome.ToString());

        var stranger = Leaf("stranger", [Authority("south", theirs), theirs]);
        (await Cli.Run($"{run} {stranger} --tls-ca {scratch["both.pem"]}")).AssertRefused("accepts a connection");
        (await Cli.Run($"{run} {stranger} {trust}")).AssertRefused("was not signed by");
    }

    [Theory]
    [InlineData("silo", ServerAuth, "clientAuth")]
    [InlineData("silo", ClientAuth, "serverAuth")]
    [InlineData("run bakery", ServerAuth, "clientAuth")]
    public async Task A_certificate_without_a_needed_usage_is_refused_at_the_start(string command, string usage, string missing) =>
        (
            await Cli.Run(
                $"{command} --redis 127.0.0.1:{SiloSettings.FreePort()} {Leaf("a", [Authority("ca")], usage)} --tls-ca {scratch["ca.pem"]}"
            )
        ).AssertRefused($"usage {missing}");

    [Soak]
    [Fact]
    public async Task Redis_over_TLS_with_a_password_works_and_each_mistake_is_named()
    {
        Needs.Linux();
        Leaf("redis", [Authority("ca")]);
        var port = SiloSettings.FreePort();
        using var server = new Tool(
            Needs.Program("redis-server"),
            $"--bind 127.0.0.1 --port 0 --tls-port {port} --tls-cert-file redis.pem --tls-key-file redis.key --tls-auth-clients no --requirepass s3cr/et --save \"\"",
            scratch.Path,
            []
        );
        await server.Prints("Ready to accept connections");
        var (url, trust) = ($"rediss://:s3cr%2Fet@127.0.0.1:{port}", ("SSL_CERT_FILE", scratch["ca.pem"]));
        using var silo = new Tool($"silo --redis {url}", null, trust);
        await silo.Prints("joined");
        var outcome = await Tool.Run($"run bakery --duration 300ms --durable --json --redis {url}", null, trust);
        Assert.True(outcome.Status == 0 && !$"{outcome}".Contains("s3cr"), outcome.ToString());
        (await Tool.Run($"run bakery --redis {url}")).AssertRefused("not trusted", "SSL_CERT_FILE");
        (await Tool.Run($"run bakery --redis {url.Replace("s3cr", "other")}", null, trust)).AssertRefused("another password");
    }

    [Theory]
    [InlineData("--redis redis://:s3cr/et@HOST", "percent-encode")]
    [InlineData("--redis redis://:s3cr#et@HOST", "percent-encode")]
    [InlineData("--redis redis://:s3cr?et@HOST", "percent-encode")]
    [InlineData("--redis redis://s3cr:123/et@HOST", "percent-encode")]
    [InlineData("--redis redis://:s3cr@et@HOST", "percent-encode")]
    [InlineData("--redis redis://:s3cret", "percent-encode")]
    [InlineData("--redis redis:/:s3cret@HOST", "percent-encode")]
    [InlineData("--redis :s3cret@HOST", "percent-encode")]
    [InlineData("--redis valkey://:s3cret@HOST", "cannot connect to Redis at 127.0.0.1", Traits = [Tier.Name, Tier.Long])]
    [InlineData("--redis memcached://:s3cret@HOST", "must begin with redis://")]
    [InlineData("--redis HOST,password=a,s3cr=et", "no connection string")]
    [InlineData("--redis HOST;password=s3cret", "no connection string")]
    [InlineData("--redis HOST,ssl=s3cret", "no connection string")]
    [InlineData("redis://:s3cret@HOST", "redis://***@127.0.0.1")]
    [InlineData("HOST,password=s3cret", "password=***")]
    public async Task No_password_is_printed_however_it_is_written(string arguments, string says)
    {
        var outcome = await Cli.Run($"run bakery {arguments.Replace("HOST", $"127.0.0.1:{SiloSettings.FreePort()}")}");
        outcome.AssertRefused(says);
        Assert.DoesNotContain("s3cr", outcome.Error);
    }

    [Fact]
    public void What_follows_a_comma_in_a_password_is_not_shown_as_a_host() =>
        Assert.Equal("redis:6379", $"{RedisAddress.Parse("redis:6379,password=top,s3cret")}");

    public void Dispose() => scratch.Dispose();

    private static X509Certificate2 Issue(string name, X509Certificate2? issuer, ECDsa key, params X509Extension[] extensions)
    {
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        Array.ForEach(extensions, request.CertificateExtensions.Add);
        return issuer is null
            ? request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1))
            : request.Create(issuer, issuer.NotBefore, issuer.NotAfter, [1, .. RandomNumberGenerator.GetBytes(8)]).CopyWithPrivateKey(key);
    }

    private X509Certificate2 Authority(string name, X509Certificate2? issuer = null)
    {
        var authority = Issue(
            name,
            issuer,
            ECDsa.Create(ECCurve.NamedCurves.nistP256),
            X509BasicConstraintsExtension.CreateForCertificateAuthority()
        );
        File.WriteAllText(scratch[$"{name}.pem"], authority.ExportCertificatePem());
        return authority;
    }

    /// <summary>Writes a certificate with its chain after it, and returns the options that name its files.</summary>
    private string Leaf(string name, X509Certificate2[] chain, params string[] usages)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var (names, oids) = (new SubjectAlternativeNameBuilder(), new OidCollection());
        names.AddIpAddress(IPAddress.Loopback);
        Array.ForEach(usages, usage => oids.Add(new(usage)));
        using var leaf = Issue(
            name,
            chain[0],
            key,
            usages is [] ? [names.Build()] : [names.Build(), new X509EnhancedKeyUsageExtension(oids, false)]
        );
        File.WriteAllLines(scratch[$"{name}.pem"], chain.Prepend(leaf).Select(each => each.ExportCertificatePem()));
        File.WriteAllText(scratch[$"{name}.key"], key.ExportPkcs8PrivateKeyPem());
        return $"--tls-cert {scratch[$"{name}.pem"]} --tls-key {scratch[$"{name}.key"]}";
    }
}

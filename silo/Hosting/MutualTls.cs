using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Orleans.Connections.Security;

namespace Doorway.Silo;

/// <summary>
/// Both ends of every connection show a certificate that the cluster's own authority has signed. Host names play no part.
/// </summary>
internal sealed class MutualTls(X509Certificate2 own, X509Certificate2Collection authorities)
{
    /// <summary>From three PEM files, or null if none is named.</summary>
    public static MutualTls? Load(string? certificate, string? key, string? authority)
    {
        if (certificate is null && key is null && authority is null)
            return null;
        if (certificate is null || key is null || authority is null)
            throw new BadInputException("mutual TLS needs all of --tls-cert, --tls-key and --tls-ca");
        try
        {
            X509Certificate2Collection authorities = [];
            authorities.ImportFromPemFile(authority);
            using var pem = X509Certificate2.CreateFromPemFile(certificate, key);

            // Through PKCS #12, because Windows cannot use a key that lives only in memory.
            var tls = new MutualTls(X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), null), authorities);
            return tls.Trusts(pem) ? tls : throw new BadInputException($"{certificate} is out of date, or was not signed by {authority}");
        }
        catch (Exception thrown) when (thrown is CryptographicException or IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new BadInputException($"cannot load the TLS files {certificate}, {key} and {authority}: {thrown.Message}", thrown);
        }
    }

    public void Configure(TlsOptions options)
    {
        options.LocalCertificate = own;
        options.ClientCertificateMode = options.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;
        options.RemoteCertificateValidation = (certificate, _, _) => certificate is not null && Trusts(certificate);
        options.OnAuthenticateAsClient = (_, client) => client.TargetHost = "doorway";
    }

    private bool Trusts(X509Certificate2 certificate)
    {
        using var chain = new X509Chain
        {
            ChainPolicy =
            {
                TrustMode = X509ChainTrustMode.CustomRootTrust,
                RevocationMode = X509RevocationMode.NoCheck,
                DisableCertificateDownloads = true,
            },
        };
        chain.ChainPolicy.CustomTrustStore.AddRange(authorities);
        return chain.Build(certificate);
    }
}

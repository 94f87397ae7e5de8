using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using OrleansPso.Storage.Postgres;

namespace OrleansPso.Storage.Tests;

public sealed class DatabaseTlsTests
{
    [Fact]
    public async Task A_certificate_is_accepted_or_refused_as_libpq_does()
    {
        using var folder = new TempFolder();
        using X509Certificate2 authority = Authority("ours"), stranger = Authority("another");
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var (request, names) = (new CertificateRequest("CN=db", key, HashAlgorithmName.SHA256), new SubjectAlternativeNameBuilder());
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        using var certificate = request.Create(authority, authority.NotBefore, authority.NotAfter, [1]);
        await using var server = await PostgresServer.CreateAsync(
            "ssl = on\nssl_cert_file = '{folder}/db.crt'\nssl_key_file = '{folder}/db.key'", ("db.crt", certificate.ExportCertificatePem()), ("db.key", key.ExportPkcs8PrivateKeyPem()));
        var url = await server.CreateDatabaseAsync();
        var (right, wrong) = (folder.Write("right.crt", authority.ExportCertificatePem()), folder.Write("wrong.crt", stranger.ExportCertificatePem()));
        var byName = url.Replace("127.0.0.1", "localhost", StringComparison.Ordinal);
        (string Url, string? Mode, string? Root, bool Connects)[] cases =
        [
            ($"{url}?sslmode=require", null, null, true),
            ($"{url}?sslmode=require&sslrootcert={right}", null, null, true),
            ($"{url}?sslmode=require&sslrootcert={wrong}", null, null, false),
            ($"{url}?sslmode=require", null, wrong, false),
            ($"{url}?sslrootcert={right}", null, null, true),
            ($"{url}?sslrootcert={wrong}", null, null, false),
            ($"{url}?sslrootcert=system", null, null, false),
            ($"{url}?sslrootcert=system", null, right, false),
            (url, "verify-full", right, true),
            (url, "verify-full", wrong, false),
            (url, "verify-full", null, false),
            (byName, "verify-full", right, false),
            (byName, "verify-ca", right, true),
            ($"{url}?sslmode=disable", "verify-full", wrong, true),
        ];

        foreach (var (address, mode, root, connects) in cases)
        {
            var parsed = ClusterUrl.Parse(address, name => name switch { "PGSSLMODE" => mode, "PGSSLROOTCERT" => root, _ => null });
            var refusal = await Record.ExceptionAsync(async () => await (await PostgresRunStore.OpenAsync(parsed)).DisposeAsync());

            Assert.True(connects ? refusal is null : refusal is StoreException && refusal.Message.Contains("TLS", StringComparison.Ordinal), $"{address} {mode} {root}: {refusal}");
        }
    }

    private static X509Certificate2 Authority(string name)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(new X509BasicConstraintsExtension(certificateAuthority: true, hasPathLengthConstraint: false, 0, critical: true));
        return request.CreateSelfSigned(DateTimeOffset.Now.AddDays(-1), DateTimeOffset.Now.AddDays(1));
    }
}

using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace OrleansPso.Storage.Postgres;

/// <summary>What makes a silo or client a member of one cluster. Whoever can read the database can have it.</summary>
internal sealed record ClusterCredentials(string ClusterId, X509Certificate2 Certificate)
{
    /// <summary>The certificate's subject and DNS name, whatever machine presents it.</summary>
    public const string HostName = "orleanspso";

    private const string ServerAuthentication = "1.3.6.1.5.5.7.3.1";
    private const string ClientAuthentication = "1.3.6.1.5.5.7.3.2";

    /// <summary>Makes a self-signed certificate for both ends of a TLS connection, as PEM with its private key.</summary>
    public static string CreatePem()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={HostName}", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddDnsName(HostName);
        request.CertificateExtensions.Add(names.Build());
        request.CertificateExtensions.Add(new X509KeyUsageExtension(X509KeyUsageFlags.DigitalSignature, critical: true));
        request.CertificateExtensions.Add(
            new X509EnhancedKeyUsageExtension([new Oid(ServerAuthentication), new Oid(ClientAuthentication)], critical: false));

        // Valid well before now, so that a machine whose clock lags can still join.
        var now = DateTimeOffset.UtcNow;
        using var certificate = request.CreateSelfSigned(now.AddYears(-1), now.AddYears(100));
        return certificate.ExportCertificatePem() + "\n" + key.ExportPkcs8PrivateKeyPem();
    }

    public static ClusterCredentials FromPem(string clusterId, string pem)
    {
        var certificate = X509Certificate2.CreateFromPem(pem, pem);
        if (!OperatingSystem.IsWindows())
        {
            return new(clusterId, certificate);
        }

        // Windows' TLS can't use a key that lives in memory alone.
        using (certificate)
        {
            return new(clusterId, X509CertificateLoader.LoadPkcs12(certificate.Export(X509ContentType.Pkcs12), password: null));
        }
    }
}

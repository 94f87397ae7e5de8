using System.Net.Security;
using System.Security.Cryptography.X509Certificates;
using Npgsql;

namespace OrleansPso.Storage.Postgres;

/// <summary>How the database's certificate is checked. It follows libpq, which is stricter than Npgsql.</summary>
/// <param name="Mode">For Npgsql.</param>
/// <param name="RootFile">For Npgsql, if it does the checking.</param>
/// <param name="Check">Otherwise, if the certificate is checked at all.</param>
internal sealed record DatabaseTls(SslMode Mode, string? RootFile = null, RemoteCertificateValidationCallback? Check = null)
{
    private const string SystemRoots = "system";

    /// <param name="mode">The <c>sslmode</c>, if one is given.</param>
    /// <param name="root">The <c>sslrootcert</c>, if one is given.</param>
    /// <param name="usualRoot">The file that libpq looks for otherwise.</param>
    /// <exception cref="FormatException">The two don't go together.</exception>
    public static DatabaseTls For(SslMode? mode, string? root, string usualRoot)
    {
        if (root == SystemRoots)
        {
            // Anyone can get a certificate that the system trusts, so only its host name makes it worth something.
            return mode is null or SslMode.VerifyFull
                ? new(SslMode.Require, Check: (_, _, _, errors) => errors == SslPolicyErrors.None)
                : throw new FormatException("sslrootcert=system needs sslmode=verify-full");
        }

        var file = File.Exists(root ?? usualRoot) ? root ?? usualRoot : null;
        return mode switch
        {
            SslMode.VerifyCA when (root ?? file) is null => throw new FormatException("sslmode=verify-ca needs the file of a root certificate: give sslrootcert"),
            SslMode.VerifyCA or SslMode.VerifyFull => new(mode.Value, root ?? file),
            SslMode.Require when file is not null => new(SslMode.VerifyCA, file),
            null or SslMode.Prefer when root is not null && file is not null => new(SslMode.Prefer, Check: (_, server, chain, _) => IsSignedBy(file, server, chain)),
            _ => new(mode ?? SslMode.Prefer),
        };
    }

    private static bool IsSignedBy(string rootFile, X509Certificate? server, X509Chain? chain)
    {
        if (server is not X509Certificate2 certificate || chain is null)
        {
            return false;
        }

        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.ImportFromPemFile(rootFile);
        return chain.Build(certificate);
    }
}

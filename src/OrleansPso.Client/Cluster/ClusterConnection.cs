using System.Security.Cryptography;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Configuration;
using Orleans.Connections.Security;
using Orleans.Messaging;
using OrleansPso.Storage.Postgres;

namespace OrleansPso.Client.Cluster;

/// <summary>What silos and clients must agree on to find and trust each other.</summary>
internal static class ClusterConnection
{
    public static void JoinCluster(this IClientBuilder client, ClusterUrl url, ClusterCredentials credentials) =>
        client
            .Configure<ClusterOptions>(options => Identify(options, credentials))
            .Configure<GatewayOptions>(options => options.GatewayListRefreshPeriod = TimeSpan.FromSeconds(5))
            .ConfigureServices(services => services.AddSingleton<IGatewayListProvider>(_ => new PostgresMembership(url, credentials.ClusterId)))
            .UseTls(options => RequireMutualTls(options, credentials))
            .UseConnectionRetryFilter<WaitForSilo>();

    public static void Identify(ClusterOptions options, ClusterCredentials credentials) =>
        (options.ClusterId, options.ServiceId) = (credentials.ClusterId, "orleanspso");

    /// <summary>
    /// Both ends must hold the cluster's own certificate and its key. It is pinned, so no authority, host name
    /// or clock has a say.
    /// </summary>
    public static void RequireMutualTls(TlsOptions options, ClusterCredentials credentials)
    {
        var pinned = credentials.Certificate.RawData;
        options.LocalCertificate = credentials.Certificate;
        options.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
        options.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;
        options.RemoteCertificateValidation = (remote, _, _) => CryptographicOperations.FixedTimeEquals(remote.RawData, pinned);
        options.OnAuthenticateAsClient = (_, client) => client.TargetHost = ClusterCredentials.HostName;
    }

    /// <summary>A run waits for its first silo, and so does its client. Orleans logs each try.</summary>
    private sealed class WaitForSilo(TimeProvider time) : IClientConnectionRetryFilter
    {
        private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(4);

        private TimeSpan _wait = TimeSpan.FromMilliseconds(250);

        public async Task<bool> ShouldRetryConnectionAttempt(Exception exception, CancellationToken cancellationToken)
        {
            await Task.Delay(_wait, time, cancellationToken);
            _wait = _wait < LongestWait ? 2 * _wait : LongestWait;
            return true;
        }
    }
}

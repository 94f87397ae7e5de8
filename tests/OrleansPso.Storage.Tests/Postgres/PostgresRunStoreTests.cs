using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using OrleansPso.Storage.Postgres;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Storage.Tests;

public sealed class PostgresRunStoreTests(SharedPostgres postgres)
{
    [Fact]
    public async Task Silos_that_start_together_agree_on_one_schema_and_one_identity()
    {
        var url = await postgres.CreateDatabaseAsync();

        var identities = await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => ReadCredentialsAsync(url)));

        var stranger = await ReadCredentialsAsync(await postgres.CreateDatabaseAsync());
        Assert.Single(identities.DistinctBy(identity => (identity.ClusterId, identity.Certificate.Thumbprint)));
        Assert.NotEqual(identities[0].ClusterId, stranger.ClusterId);
        Assert.NotEqual(identities[0].Certificate.GetPublicKey(), stranger.Certificate.GetPublicKey());
    }

    [Fact]
    public async Task The_certificate_serves_both_ends_of_mutual_tls()
    {
        var certificate = (await ReadCredentialsAsync(await postgres.CreateDatabaseAsync())).Certificate;
        X509ChainPolicy TrustingOnlyIt() =>
            new() { TrustMode = X509ChainTrustMode.CustomRootTrust, CustomTrustStore = { certificate }, RevocationMode = X509RevocationMode.NoCheck };
        using var listener = Listen();
        using var caller = new TcpClient();
        await caller.ConnectAsync((IPEndPoint)listener.LocalEndpoint);
        using var callee = await listener.AcceptTcpClientAsync();
        using SslStream client = new(caller.GetStream()), server = new(callee.GetStream());

        await Task.WhenAll(
            server.AuthenticateAsServerAsync(new SslServerAuthenticationOptions
            {
                ServerCertificate = certificate,
                ClientCertificateRequired = true,
                CertificateChainPolicy = TrustingOnlyIt(),
            }),
            client.AuthenticateAsClientAsync(new SslClientAuthenticationOptions
            {
                TargetHost = "orleanspso",
                ClientCertificates = [certificate],
                CertificateChainPolicy = TrustingOnlyIt(),
            }));

        Assert.True(server.IsMutuallyAuthenticated);
        Assert.True(certificate.NotAfter > DateTime.Now.AddYears(50));
    }

    [Fact]
    public async Task A_commit_outlives_a_crash_of_the_server_and_the_store_recovers()
    {
        await using var server = await PostgresServer.CreateAsync();
        await using var store = await PostgresRunStore.OpenAsync(ClusterUrl.Parse(await server.CreateDatabaseAsync()));
        var run = await store.CreateRunAsync();
        await store.CommitAsync(run.Id, 0, Samples.Commit(1, 2));

        await server.StopAsync(crash: true);
        var onOldConnection = await Assert.ThrowsAsync<StoreException>(() => store.CommitAsync(run.Id, 0, Samples.Commit(3, 3)));
        var onNewConnection = await Assert.ThrowsAsync<StoreException>(() => store.ListAsync());
        await server.StartAsync();
        await store.CommitAsync(run.Id, 0, Samples.Commit(3, 3));

        Assert.True(onOldConnection.IsTransient && onNewConnection.IsTransient);
        Assert.Contains("can't connect", onNewConnection.Message, StringComparison.Ordinal);
        Assert.Equal([1L, 2, 3], await store.SequencesAsync(run));
    }

    [Fact]
    public async Task An_export_of_a_new_run_reads_each_row_once()
    {
        var server = await postgres.ServerAsync();
        var url = await server.CreateDatabaseAsync();
        await using (var store = await PostgresRunStore.OpenAsync(ClusterUrl.Parse(url)))
        {
            var run = await store.CreateRunAsync();
            await store.CommitAsync(run.Id, 0, Samples.Commit(1, 8000));
            Assert.Equal(8000, await store.ReadByIterationAsync(run.Id).CountAsync());
        }

        // A connection reports its counts when it ends, at the latest.
        await Eventually.True(async () =>
            await server.ExecuteAsync(url, "SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() AND application_name = 'pso'") == "0");
        const string RowsRead = "SELECT seq_tup_read + idx_tup_fetch FROM pg_stat_user_tables WHERE relname = 'journal'";
        var rowsRead = 0;
        await Eventually.True(async () => int.TryParse(await server.ExecuteAsync(url, RowsRead), out rowsRead) && rowsRead >= 8000);
        Assert.InRange(rowsRead, 8000, 8100);
    }

    [Fact]
    public async Task Of_several_hosts_it_uses_the_first_that_answers_and_takes_writes()
    {
        await using var readOnly = await PostgresServer.CreateAsync("default_transaction_read_only = on");
        var server = await postgres.ServerAsync();
        await readOnly.ExecuteAsync(readOnly.UrlOf("postgres") + "?options=-cdefault_transaction_read_only%3Doff", $"ALTER USER pso PASSWORD '{server.Password}'");
        var hosts = $"127.0.0.1:{FreePort.Next()},127.0.0.1:{readOnly.Port},127.0.0.1:{server.Port}";

        await using var store = await PostgresRunStore.OpenAsync(ClusterUrl.Parse($"postgres://pso:{server.Password}@{hosts}/postgres"));
        await store.CreateRunAsync();

        Assert.Equal("run", await server.ExecuteAsync(server.UrlOf("postgres"), "SELECT name FROM orleanspso.runs"));
    }

    [Fact]
    public async Task An_idle_run_does_not_write_its_large_best_result_again()
    {
        await using var server = await PostgresServer.CreateAsync("autovacuum = off");
        var url = await server.CreateDatabaseAsync();
        await using var store = await PostgresRunStore.OpenAsync(ClusterUrl.Parse(url));
        var run = await store.CreateRunAsync();
        var best = Samples.Entry(1) with { Evaluation = Samples.Entry(1).Evaluation with { Outputs = new Random(1).GetHexString(400_000) } };
        var progress = new RunProgress { Events = 1, Evaluations = 1, Best = best, LastFailure = best };
        await store.CommitAsync(run.Id, 0, new([best], progress));
        var before = await server.ExecuteAsync(url, "SELECT pg_current_wal_lsn()");

        for (var second = 1; second <= 20; second++)
        {
            await store.CommitAsync(run.Id, 0, new([], progress with { ElapsedSeconds = second }));
        }

        Assert.Equal("t", await server.ExecuteAsync(url, $"SELECT pg_current_wal_lsn() - '{before}' < 20 * 2000"));
        Samples.AssertSame(best, (await store.GetAsync(run.Id))!.Progress.Best);
    }

    [Fact]
    public async Task A_user_who_was_given_only_the_schema_can_found_a_cluster()
    {
        var server = await postgres.ServerAsync();
        var url = await server.CreateDatabaseAsync();
        await server.ExecuteAsync(url, "CREATE USER modest PASSWORD 'p@ss/w:rd'");
        var modest = url + "?user=modest&password=p%40ss%2Fw%3Ard";
        await AssertRefusedAsync(modest, "should own the database", "p@ss");

        await server.ExecuteAsync(url, "CREATE SCHEMA orleanspso AUTHORIZATION modest");

        Assert.StartsWith("pso-", (await ReadCredentialsAsync(ClusterUrl.Parse(modest))).ClusterId, StringComparison.Ordinal);
    }

    [Fact]
    public async Task What_keeps_a_database_from_opening_is_told_in_one_line()
    {
        var server = await postgres.ServerAsync();
        var url = await server.CreateDatabaseAsync();
        await ReadCredentialsAsync(ClusterUrl.Parse(url));
        await server.ExecuteAsync(url, "UPDATE orleanspso.cluster SET format_version = 4");

        await AssertRefusedAsync(url, "format version 4, which is newer", server.Password);
        await AssertRefusedAsync(url + "?password=mistyped", "password is wrong", "mistyped");
        await AssertRefusedAsync(url.Replace(":" + server.Password, "", StringComparison.Ordinal), "password", server.Password);
        await AssertRefusedAsync(server.UrlOf("missing"), "does not exist", server.Password);
        await AssertRefusedAsync(url + "?sslmode=require", "SSL", server.Password);
    }

    [Fact]
    public async Task A_server_that_never_answers_is_given_up_on()
    {
        using var silent = Listen();

        var error = await AssertRefusedAsync($"postgres://me:hush@{silent.LocalEndpoint}/db?connect_timeout=1", "did not answer in time", "hush");

        Assert.True(error.IsTransient);
    }

    private static TcpListener Listen()
    {
        var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return listener;
    }

    private static async Task<ClusterCredentials> ReadCredentialsAsync(ClusterUrl url)
    {
        await using var store = await PostgresRunStore.OpenAsync(url);
        return await store.ReadCredentialsAsync();
    }

    private static async Task<StoreException> AssertRefusedAsync(string url, string cause, string password)
    {
        var error = await Assert.ThrowsAsync<StoreException>(() => PostgresRunStore.OpenAsync(ClusterUrl.Parse(url)));
        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
        Assert.DoesNotContain('\n', error.Message);
        Assert.DoesNotContain(password, error.ToString(), StringComparison.Ordinal);
        return error;
    }
}

using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json;

namespace OrleansPso.Cli.Tests;

/// <summary>A copy of a store that an earlier version wrote. A PostgreSQL fixture is a <c>pg_dump --inserts</c> without the silos' rows and the cluster's key.</summary>
internal sealed class StoreFixture(string fixture, TempFolder folder, LocalCluster? cluster) : IAsyncDisposable
{
    public TempFolder Folder => folder;

    public LocalCluster Cluster => cluster!;

    /// <summary>For pso and its silo. A stored model that knows <c>SHARED</c> logs its launches there, and first runs the script <c>RUN.hook</c> if there is one.</summary>
    public Dictionary<string, string?> Environment { get; } = new() { ["SHARED"] = folder.Path };

    private string Database => cluster is null ? "sqlite" : "postgres";

    public static async Task<StoreFixture> OpenAsync(string fixture, string database)
    {
        Needs.Unix();
        var cluster = database == "postgres" ? await LocalCluster.StartAsync(silos: 0, slots: 0) : null;
        var store = new StoreFixture(fixture, cluster?.Folder ?? new TempFolder(), cluster);
        if (cluster is null)
        {
            store.CopyFolder();
            return store;
        }

        await cluster.Postgres.LoadAsync(cluster.Url, await File.ReadAllTextAsync(store.PathOf("cluster.sql")));
        await cluster.Postgres.ExecuteAsync(cluster.Url, $"UPDATE orleanspso.cluster SET certificate = '{CreateCertificate()}'");
        store.Environment["PSO_CLUSTER"] = cluster.Url;
        return store;
    }

    public string PathOf(string file) => Repository.PathOf($"tests/OrleansPso.Cli.Tests/StoredRuns/{fixture}/{file}");

    /// <summary>What <c>pso export</c> gave at the time.</summary>
    public JsonElement[] StoredRows(string run) => ReadRows(PathOf($"{Database}-{run}.jsonl"));

    /// <summary>What <c>pso status --json</c> gave at the time.</summary>
    public JsonElement StoredStatus(string run) => JsonElement.Parse(File.ReadAllText(PathOf($"{Database}-{run}.status.json")));

    /// <summary>The export of a run with the same problem and seed, which the same release made in one go.</summary>
    public JsonElement[] UnbrokenRows(string run) => ReadRows(PathOf($"unbroken-{run}.jsonl"));

    /// <summary>The variables of each launch of the run's model since the store was copied.</summary>
    public JsonElement[] Launches(string run)
    {
        var log = folder.PathOf($"{run}.launches");
        return File.Exists(log) ? ReadRows(log) : [];
    }

    public Task<PsoOutcome> RunAsync(params string[] arguments) => Pso.RunAsync(folder.Path, Environment, arguments);

    public async Task<JsonElement[]> ExportAsync(string run) => [.. (await RunAsync("export", run, "--format", "jsonl")).Expect().JsonLines()];

    /// <summary>On a cluster, a killed run goes on by itself once there is a silo.</summary>
    public Pso StartFinishing(string run) => Pso.Start(folder.Path, Environment, cluster is null ? "resume" : "watch", run, "--json");

    public async Task<PsoOutcome> FinishAsync(string run)
    {
        using var pso = StartFinishing(run);
        return (await pso.WaitForExitAsync()).Expect();
    }

    public Task StartSiloIfNeededAsync() => cluster?.AddSiloAsync(slots: 2, Environment) ?? Task.CompletedTask;

    public ValueTask DisposeAsync()
    {
        if (cluster is not null)
        {
            return cluster.DisposeAsync();
        }

        folder.Dispose();
        return default;
    }

    private static JsonElement[] ReadRows(string path) => [.. File.ReadLines(path).Select(line => JsonElement.Parse(line))];

    /// <summary>Of the kind that releases 1 and 2 kept in the database, whatever this release would make.</summary>
    private static string CreateCertificate()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddDnsName("orleanspso");
        OidCollection serverAndClient = [new Oid("1.3.6.1.5.5.7.3.1"), new Oid("1.3.6.1.5.5.7.3.2")];

        var request = new CertificateRequest("CN=orleanspso", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(names.Build());
        request.CertificateExtensions.Add(new X509KeyUsageExtension(X509KeyUsageFlags.DigitalSignature, critical: true));
        request.CertificateExtensions.Add(new X509EnhancedKeyUsageExtension(serverAndClient, critical: false));

        using var certificate = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddYears(-1), DateTimeOffset.UtcNow.AddYears(100));
        return certificate.ExportCertificatePem() + "\n" + key.ExportPkcs8PrivateKeyPem();
    }

    /// <summary>The database, with its write-ahead log and its work folder if those were kept.</summary>
    private void CopyFolder()
    {
        var files = Directory.GetFiles(PathOf(""), "runs.db*").ToList();
        if (Directory.Exists(PathOf("work")))
        {
            files.AddRange(Directory.GetFiles(PathOf("work"), "*", SearchOption.AllDirectories));

            // Git keeps no empty folder, and a job marks its start with one.
            foreach (var empty in File.ReadLines(PathOf("empty-folders.txt")))
            {
                Directory.CreateDirectory(folder.PathOf($".pso/{empty}"));
            }
        }

        foreach (var file in files)
        {
            folder.Write($".pso/{Path.GetRelativePath(PathOf(""), file)}", File.ReadAllBytes(file));
        }
    }
}

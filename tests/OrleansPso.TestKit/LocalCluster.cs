using System.Text.Json;

namespace OrleansPso.TestKit;

/// <summary>Real <c>pso silo</c> processes on loopback, around a PostgreSQL server of their own.</summary>
public sealed class LocalCluster : IAsyncDisposable
{
    private readonly List<LocalSilo> _silos = [];

    private LocalCluster(PostgresServer postgres, string url) => (Postgres, Url) = (postgres, url);

    public PostgresServer Postgres { get; }

    public string Url { get; }

    /// <summary>Where the client runs. No silo's working folder is this one.</summary>
    public TempFolder Folder { get; } = new();

    public IReadOnlyList<LocalSilo> Silos => [.. _silos.Where(silo => !silo.Process.HasExited)];

    public static async Task<LocalCluster> StartAsync(int silos, int slots)
    {
        Needs.SlowTests();
        var postgres = await PostgresServer.CreateAsync();
        var cluster = new LocalCluster(postgres, await postgres.CreateDatabaseAsync());
        try
        {
            await Task.WhenAll(Enumerable.Range(0, silos).Select(_ => cluster.AddSiloAsync(slots)));
            return cluster;
        }
        catch
        {
            await cluster.DisposeAsync();
            throw;
        }
    }

    /// <summary>Starts a silo on new ports, and waits until it serves.</summary>
    public async Task<LocalSilo> AddSiloAsync(int slots, IReadOnlyDictionary<string, string?>? environment = null)
    {
        var port = FreePort.Next();
        var process = Pso.Start(
            Directory.CreateDirectory(Folder.PathOf($"silo-{port}")).FullName,
            new Dictionary<string, string?>(environment ?? new Dictionary<string, string?>()) { ["PSO_CLUSTER"] = environment?.GetValueOrDefault("PSO_CLUSTER") ?? Url },
            "silo", "--verbose", "--slots", $"{slots}", "--silo-port", $"{port}", "--gateway-port", $"{FreePort.Next()}");
        var silo = new LocalSilo(process, port);
        lock (_silos)
        {
            _silos.Add(silo);
        }

        await process.WaitForLineAsync("ready");
        return silo;
    }

    /// <summary>The live silo that has said it coordinates the run.</summary>
    public LocalSilo CoordinatorOf(string run) => Silos.Single(silo => silo.Process.Stderr.Contains($"Coordinating run '{run}'", StringComparison.Ordinal));

    public Pso Start(params string[] arguments) => Pso.Start(Folder.Path, [.. arguments, "--cluster", Url]);

    public Task<PsoOutcome> RunAsync(params string[] arguments) => Pso.RunAsync(Folder.Path, [.. arguments, "--cluster", Url]);

    public async Task<IReadOnlyList<JsonElement>> ExportAsync(string run) => (await RunAsync("export", run, "--format", "jsonl")).Expect().JsonLines();

    public async ValueTask DisposeAsync()
    {
        _silos.ForEach(silo => silo.Process.Dispose());
        await Postgres.DisposeAsync();
        Folder.Dispose();
    }
}

public sealed record LocalSilo(Pso Process, int Port)
{
    /// <summary>As an export names it.</summary>
    public string Name => $"127.0.0.1:{Port}";
}

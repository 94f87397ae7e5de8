using OrleansPso.Storage.Postgres;

[assembly: AssemblyFixture(typeof(OrleansPso.Storage.Tests.SharedPostgres))]

namespace OrleansPso.Storage.Tests;

/// <summary>One server for the tests that don't stop it, started by the first that asks.</summary>
public sealed class SharedPostgres : IAsyncDisposable
{
    private readonly Lazy<Task<PostgresServer>> _server = new(() => PostgresServer.CreateAsync());

    public Task<PostgresServer> ServerAsync() => _server.Value;

    internal async Task<ClusterUrl> CreateDatabaseAsync() => ClusterUrl.Parse(await (await ServerAsync()).CreateDatabaseAsync());

    public async ValueTask DisposeAsync()
    {
        if (_server is { IsValueCreated: true, Value.IsCompletedSuccessfully: true })
        {
            await (await _server.Value).DisposeAsync();
        }
    }
}

using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using OrleansPso.Storage.Postgres;

namespace OrleansPso.Client.Cluster;

/// <summary>An Orleans client of its own, started at first use so that reading runs needs no silo.</summary>
internal sealed class ClusterGateway : IGateway, IAsyncDisposable
{
    private readonly CancellationTokenSource _closed = new();
    private readonly Lazy<Task<IGrainFactory>> _connection;
    private IHost? _host;

    public ClusterGateway(ClusterUrl url, PostgresRunStore store) =>
        _connection = new(() => Task.Run(() => StartAsync(url, store)));

    public Task<IGrainFactory> ConnectAsync() => _connection.Value;

    public async ValueTask DisposeAsync()
    {
        await _closed.CancelAsync();
        if (_connection.IsValueCreated)
        {
            await ((Task)_connection.Value).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        if (_host is not null)
        {
            using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(2));
            await _host.StopAsync(patience.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            _host.Dispose();
        }

        _closed.Dispose();
    }

    private async Task<IGrainFactory> StartAsync(ClusterUrl url, PostgresRunStore store)
    {
        var credentials = await store.ReadCredentialsAsync(_closed.Token);
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Services.AddSingleton<IHostLifetime, GuestLifetime>();
        builder.UseOrleansClient(client => client.JoinCluster(url, credentials));
        _host = builder.Build();
        await _host.StartAsync(_closed.Token);
        return _host.Services.GetRequiredService<IGrainFactory>();
    }
}

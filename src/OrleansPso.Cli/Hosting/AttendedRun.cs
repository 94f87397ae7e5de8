using System.CommandLine;
using OrleansPso.Cli.Display;
using OrleansPso.Cli.Parsing;
using OrleansPso.Cli.Terminal;
using OrleansPso.Client;
using OrleansPso.Client.Cluster;
using OrleansPso.Server.Hosting;
using OrleansPso.Storage;
using OrleansPso.Storage.Postgres;
using OrleansPso.Storage.Sqlite;
using OrleansPso.Web.Security;

namespace OrleansPso.Cli.Hosting;

/// <summary>What <c>run</c> and <c>resume</c> share: reaching a silo, starting the run, following it and reporting how it ended.</summary>
internal sealed class AttendedRun
{
    private readonly ParseResult _given;
    private readonly StopSignals _signals;
    private readonly bool _isNew;
    private readonly WebSettings? _web;

    public AttendedRun(ParseResult given, StopSignals signals, bool isNew = false)
    {
        (_given, _signals, _isNew, _web, Choice) = (given, signals, isNew, PsoHost.WebSettingsOf(given), new StoreChoice(given));
        if (IsDetached && Choice.Cluster is null)
        {
            throw new UsageException("--detach needs a cluster to leave the run to. Give --cluster URL, or submit the problem to 'pso serve'.");
        }

        if (IsDetached && _web is not null)
        {
            throw new UsageException("--detach returns at once, so it can't serve pages. Leave out --http, or use 'pso serve --cluster URL'.");
        }
    }

    public delegate Task<RunSummary> Starter(PsoClient client);

    public StoreChoice Choice { get; }

    private bool IsDetached => _given.GetValue(Inputs.Detach);

    public async Task<ExitCode> RunAsync(Starter start)
    {
        await using var store = await Choice.OpenAsync(_signals.Stop);
        var run = store is PostgresRunStore cluster ? await RunOnClusterAsync(cluster, start) : await RunHereAsync((SqliteRunStore)store, start);

        // Read once more, since stopping the silo commits what it still held.
        await using var reader = new PsoClient(store);
        if (run.Status == RunStatus.Running && Choice.Cluster is null)
        {
            run = await reader.GetAsync(run.Name);
        }

        var code = await FinalReport.ShowAsync(_given, reader, run);
        return IsDetached && run.Status == RunStatus.Running ? ExitCode.Done : code;
    }

    private async Task<RunSummary> RunHereAsync(SqliteRunStore store, Starter start)
    {
        await using var host = await PsoHost.StartAsync(_given, _web, builder => builder.AddEmbeddedSilo(store, Inputs.SlotsOf(_given)), _signals);
        return await StartAndFollowAsync(host.Client, start, host);
    }

    private async Task<RunSummary> RunOnClusterAsync(PostgresRunStore store, Starter start)
    {
        if (_given.GetValue(Inputs.Slots) is not null)
        {
            Output.Tell("--slots has no effect here: on a cluster, each 'pso silo' sets its own.");
        }

        if (await store.CountLiveSilosAsync(_signals.Stop) == 0)
        {
            Output.Tell("The cluster has no silo yet. The run waits until you start one with 'pso silo'.");
        }

        if (_web is not null)
        {
            await using var host = await PsoHost.StartAsync(_given, _web, builder => builder.AddClusterClientAsync(store, Choice.Cluster!), _signals);
            return await StartAndFollowAsync(host.Client, start, host);
        }

        await using var gateway = new ClusterGateway(Choice.Cluster!, store);
        await using var client = new PsoClient(store, gateway);
        return await StartAndFollowAsync(client, start, host: null);
    }

    private async Task<RunSummary> StartAndFollowAsync(PsoClient client, Starter start, PsoHost? host)
    {
        var run = await start(client);
        if (run.Status == RunStatus.Running)
        {
            Output.Tell($"Running '{run.Name}' with method {run.Method} and seed {run.Seed}.");
        }

        if (host?.Link(run.Name) is { } link)
        {
            Output.Tell($"Watch it at {link}");
        }

        var follower = new RunFollower(client, run, _isNew);
        await follower.FollowAsync(_given, IsDetached ? new CancellationToken(canceled: true) : _signals.Stop);
        return follower.Run;
    }
}

using System.Collections.Concurrent;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Testing;
using Orleans.TestingHost;
using OrleansPso.Client;
using OrleansPso.Client.Cluster;
using OrleansPso.Client.Runs;
using OrleansPso.Core.InProcess;
using OrleansPso.Core.Results;
using OrleansPso.Execution;
using OrleansPso.Server.Grains;
using OrleansPso.Server.Hosting;
using OrleansPso.Storage.Runs;
using OrleansPso.Storage.Sqlite;

namespace OrleansPso.Server.Tests;

/// <summary>A TestingHost cluster of two silos on one SQLite store.</summary>
public class TwoSilos : IAsyncLifetime
{
    internal const string Endless = """
        seed = 5
        [variables]
        x = { min = -5, max = 5, size = 4 }
        [objective]
        function = "rastrigin"
        [stop]
        evaluations = 100_000_000
        """;

    private readonly ConcurrentDictionary<string, int> _swarmCalls = new();
    private readonly ConcurrentDictionary<string, Func<IIncomingGrainCallContext, Task>> _interceptors = new();
    private readonly ConcurrentDictionary<string, Func<IOutgoingGrainCallContext, Task>> _outgoingInterceptors = new();
    private readonly FakeLogCollector _logs = new();
    private SqliteRunStore _store = null!;

    public TempFolder Folder { get; } = new();

    public InProcessTestCluster Cluster { get; private set; } = null!;

    public PsoClient Client { get; private set; } = null!;

    /// <summary>What OrleansPso has logged on either silo.</summary>
    public IEnumerable<string> Log => _logs.GetSnapshot().Select(record => record.Message);

    protected virtual int SlotsEach => 2;

    public async ValueTask InitializeAsync()
    {
        _store = await SqliteRunStore.OpenAsync(Folder.PathOf("store"));

        // The silos are one process, and so hold the same file locks.
        var locks = new RunLocks(_store);
        var builder = new InProcessTestClusterBuilder(2);
        builder.ConfigureSilo((options, silo) =>
        {
            silo.Services.AddSingleton<IRunStore>(_store);
            silo.AddPso(new SiloRole(SlotsEach, new WorkFolders(Folder.PathOf(options.SiloName)), IsServer: true, Drains: true));
            silo.Services.AddSingleton(locks);
            silo.ConfigureLogging(logging => logging
                .AddProvider(new FakeLoggerProvider(_logs))
                .AddFilter<FakeLoggerProvider>((category, _) => category!.StartsWith("OrleansPso", StringComparison.Ordinal)));
            silo.AddIncomingGrainCallFilter(InterceptSwarmCall);
            silo.AddOutgoingGrainCallFilter(call => _outgoingInterceptors.TryGetValue(call.SourceId?.Key.ToString() ?? "", out var intercept) ? intercept(call) : call.Invoke());
            Configure(silo);
        });
        Cluster = builder.Build();
        await Cluster.DeployAsync();
        Client = new PsoClient(_store, new HostedGateway(Cluster.Client), locks);
    }

    public async ValueTask DisposeAsync()
    {
        await Cluster.DisposeAsync();
        await _store.DisposeAsync();
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    public Task<RunSummary> SubmitAsync(string problem, params string[] overrides) =>
        Client.SubmitAsync(Folder.Write($"{Guid.NewGuid():N}.toml", problem), new RunOptions { Overrides = overrides });

    public async Task<RunSummary> RunAsync(string problem, params string[] overrides) => await EndOfAsync(await SubmitAsync(problem, overrides));

    public async Task<RunSummary> EndOfAsync(RunSummary run)
    {
        using var patience = new CancellationTokenSource(Eventually.Patience);
        return await Client.WatchAsync(run.Name, patience.Token).LastAsync();
    }

    public Task ReachAsync(RunSummary run, long evaluations) => Eventually.True(async () => (await Client.GetAsync(run.Name)).Evaluations >= evaluations);

    /// <summary>How many lines of the log about the run hold a text.</summary>
    public int Logged(RunSummary run, string text) => Log.Count(line => line.Contains($"'{run.Name}'", StringComparison.Ordinal) && line.Contains(text, StringComparison.Ordinal));

    /// <summary>The calls that the run's particle and neighborhood grains have received.</summary>
    public int SwarmCallsOf(RunSummary run) => _swarmCalls.GetValueOrDefault(run.Record.Id);

    /// <summary>The type and the silo of each of the run's active grains.</summary>
    public async Task<List<(string Type, SiloAddress Silo)>> GrainsOfAsync(RunSummary run) =>
    [
        .. (await Cluster.Client.GetGrain<IManagementGrain>(0).GetDetailedGrainStatistics())
            .Where(grain => grain.GrainId.Key.ToString().Contains(run.Record.Id, StringComparison.Ordinal))
            .Select(grain => (grain.GrainId.Type.ToString(), grain.SiloAddress)),
    ];

    public async Task<List<string>> HistoryAsync(RunSummary run) =>
        [.. (await JournalAsync(run)).Select(entry => Line(entry.Id, entry.Point, entry.Evaluation.Value))];

    /// <summary>The history that the in-process optimizer gives for the same problem.</summary>
    public async Task<List<string>> HistoryInProcessAsync(RunSummary run, long evaluations = long.MaxValue)
    {
        var problem = await Client.ReadProblemAsync(run.Record.Id);
        using var objective = new ObjectiveHost(problem, "local", Folder.PathOf("local"));
        var swarm = new LocalSwarm(problem.Setup);
        var history = new List<string>();
        while (history.Count < evaluations && swarm.Ask() is { } state)
        {
            var evaluation = objective.Evaluate(state.Id, state.Point, default);
            history.Add(Line(state.Id, state.Point, evaluation.Value));
            swarm.Coordinator.Record(state, evaluation.OutcomeFor(problem.Shape));
        }

        return history;
    }

    internal ValueTask<List<JournalEntry>> JournalAsync(RunSummary run) => _store.ReadByIterationAsync(run.Record.Id).ToListAsync();

    /// <summary>Stands in for each later call to a particle or neighborhood of the run.</summary>
    internal void Intercept(RunSummary run, Func<IIncomingGrainCallContext, Task> interceptor) => _interceptors[run.Record.Id] = interceptor;

    /// <summary>Stands in for each later call that the run's coordinator makes, before it is sent.</summary>
    internal void InterceptOutgoing(RunSummary run, Func<IOutgoingGrainCallContext, Task> interceptor) => _outgoingInterceptors[run.Record.Id] = interceptor;

    protected virtual void Configure(ISiloBuilder silo)
    {
    }

    private static string Line(TrialId id, IEnumerable<double> point, double value) =>
        $"{id} {string.Join(' ', point.Append(double.IsFinite(value) ? value : 0).Select(BitConverter.DoubleToInt64Bits))}";

    private Task InterceptSwarmCall(IIncomingGrainCallContext call)
    {
        if (call.Grain is not SwarmGrain grain)
        {
            return call.Invoke();
        }

        _ = grain.GetPrimaryKeyLong(out var runId);
        _swarmCalls.AddOrUpdate(runId!, 1, (_, count) => count + 1);
        return _interceptors.TryGetValue(runId!, out var intercept) ? intercept(call) : call.Invoke();
    }
}

using System.CommandLine;
using System.Runtime.InteropServices;
using OrleansPso.Cli.Display;
using OrleansPso.Cli.Parsing;
using OrleansPso.Cli.Terminal;
using OrleansPso.Client;
using OrleansPso.Client.Cluster;
using OrleansPso.Problems.Execution.Batch;
using OrleansPso.Problems.Model;
using OrleansPso.Server.Hosting;
using OrleansPso.Storage;
using OrleansPso.Storage.Postgres;
using OrleansPso.Storage.Runs;
using OrleansPso.Storage.Sqlite;
using OrleansPso.Web.Security;

namespace OrleansPso.Cli.Hosting;

/// <summary>What <c>run</c> and <c>resume</c> share: reaching a silo, starting the run, following it and reporting how it ended.</summary>
internal sealed class AttendedRun
{
    private readonly ParseResult _given;
    private readonly StopSignals _signals;
    private readonly WebSettings? _web;

    // One of the two is set: the problem of a new run, or the name of an old one.
    private Problem? _problem;
    private string? _resumed;

    public AttendedRun(ParseResult given, StopSignals signals)
    {
        (_given, _signals, _web, Choice) = (given, signals, PsoHost.WebSettingsOf(given), new StoreChoice(given));
        if (IsDetached && Choice.Cluster is null)
        {
            throw new UsageException("--detach needs a cluster to leave the run to. Give --cluster URL, or submit the problem to 'pso serve'.");
        }

        if (Choice.Cluster is not null && SlurmOptions is not (null or SlurmChoice.Off))
        {
            throw new UsageException("--slurm needs no cluster of silos: it keeps the run in a shared folder. Leave out --cluster, or give --store.");
        }

        if (IsDetached && _web is not null)
        {
            throw new UsageException("--detach returns at once, so it can't serve pages. Leave out --http, or use 'pso serve --cluster URL'.");
        }
    }

    public delegate Task<RunSummary> Starter(PsoClient client);

    public StoreChoice Choice { get; }

    private bool IsDetached => _given.GetValue(Inputs.Detach);

    private string? SlurmOptions => _given.GetResult(Inputs.Slurm) is null ? null : _given.GetValue(Inputs.Slurm) ?? "";

    public Task<ExitCode> RunAsync(Problem problem, Starter start)
    {
        _problem = problem;
        return RunAsync(start);
    }

    public Task<ExitCode> ResumeAsync(string name, Starter start)
    {
        _resumed = name;
        return RunAsync(start);
    }

    private async Task<ExitCode> RunAsync(Starter start)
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
        await using var reader = new PsoClient(store);
        var record = _resumed is null ? null : await reader.FindAsync(_resumed, _signals.Stop);
        var saved = record is null ? null : SlurmChoice.SavedFor(store, record);
        var slurm = (SlurmOptions ?? saved?.Options) is { } options and not SlurmChoice.Off
            ? new SlurmChoice(options, _given.GetValue(Inputs.Slots) ?? saved?.Slots ?? SlurmChoice.DefaultSlots)
            : null;
        var scheduler = slurm?.SchedulerFor(_problem ?? await reader.ReadProblemAsync(record!.Id));
        RunRecord? started = null;
        try
        {
            await using var host = await PsoHost.StartAsync(
                _given, _web, builder => builder.AddEmbeddedSilo(store, slurm?.Slots ?? Inputs.SlotsOf(_given), scheduler: scheduler), _signals);
            return await StartAndFollowAsync(host.Client, slurm is null && saved is null ? start : StartWithJobsAsync, host);
        }
        finally
        {
            // A closed terminal or a machine that shuts down is no reason to throw hours of work away.
            if (started is not null && _signals.First is PosixSignal.SIGTERM or PosixSignal.SIGHUP)
            {
                Output.Tell($"The Slurm jobs go on, and a resume adopts them. To end them: {Choice.CommandFor("cancel", started.Name)}");
            }
            else if (started is not null)
            {
                SlurmChoice.CancelJobs(store, started, _signals.Abort);
            }
        }

        async Task<RunSummary> StartWithJobsAsync(PsoClient client)
        {
            var run = await start(client);
            SlurmChoice.Save(slurm, store, run.Record);
            if (slurm is null)
            {
                SlurmChoice.CancelJobs(store, run.Record, _signals.Abort);
            }
            else if (run.Status == RunStatus.Running)
            {
                Output.Tell($"Each evaluation is a Slurm job named {BatchCommands.JobName(run.Record.Id)}, up to {slurm.Slots} at once: {$"sbatch {slurm.Options}".TrimEnd()}");
            }

            started = slurm is null ? null : run.Record;
            return run;
        }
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

        var follower = new RunFollower(client, run, isNew: _resumed is null);
        await follower.FollowAsync(_given, IsDetached ? new CancellationToken(canceled: true) : _signals.Stop);
        return follower.Run;
    }
}

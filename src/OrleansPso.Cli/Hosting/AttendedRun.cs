using System.CommandLine;
using OrleansPso.Cli.Display;
using OrleansPso.Cli.Parsing;
using OrleansPso.Cli.Terminal;
using OrleansPso.Client;
using OrleansPso.Client.Cluster;
using OrleansPso.Problems.Model;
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
    private readonly WebSettings? _web;

    public AttendedRun(ParseResult given, StopSignals signals)
    {
        (_given, _signals, _web, Choice) = (given, signals, PsoHost.WebSettingsOf(given), new StoreChoice(given));
        if (IsDetached && Choice.Cluster is null)
        {
            throw new UsageException("--detach needs a cluster to leave the run to. Give --cluster URL, or submit the problem to 'pso serve'.");
        }

        if (Choice.Cluster is not null && SlurmOptions is not (null or SlurmJobs.Off))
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

    public Task<ExitCode> RunAsync(Problem problem, Starter start) => RunAsync(new Subject(start, problem, Resumed: null));

    public Task<ExitCode> ResumeAsync(string name, Starter start) => RunAsync(new Subject(start, Problem: null, name));

    private async Task<ExitCode> RunAsync(Subject subject)
    {
        await using var store = await Choice.OpenAsync(_signals.Stop);
        await using var reader = new PsoClient(store);
        var run = store is PostgresRunStore cluster ? await RunOnClusterAsync(cluster, subject) : await RunHereAsync((SqliteRunStore)store, reader, subject);

        // Read once more, since stopping the silo commits what it still held.
        if (run.Status == RunStatus.Running && Choice.Cluster is null)
        {
            run = await reader.GetAsync(run.Name);
        }

        var code = await FinalReport.ShowAsync(_given, reader, run);
        return IsDetached && run.Status == RunStatus.Running ? ExitCode.Done : code;
    }

    private async Task<RunSummary> RunHereAsync(SqliteRunStore store, PsoClient reader, Subject subject)
    {
        var resumed = subject.Resumed is null ? null : await reader.FindAsync(subject.Resumed, _signals.Stop);
        using var jobs = new SlurmJobs(store, Choice, _signals);
        var slurm = jobs.Choose(SlurmOptions, _given.GetValue(Inputs.Slots), resumed);
        var scheduler = slurm is null ? null : SlurmJobs.SchedulerFor(slurm, subject.Problem ?? await reader.ReadProblemAsync(resumed!.Id));
        await using var host = await PsoHost.StartAsync(_given, _web, builder => builder.AddEmbeddedSilo(store, slurm?.Slots ?? Inputs.SlotsOf(_given), scheduler: scheduler), _signals);
        return await StartAndFollowAsync(host.Client, subject with { Start = async client => jobs.NoteStarted(await subject.Start(client)) }, host);
    }

    private async Task<RunSummary> RunOnClusterAsync(PostgresRunStore store, Subject subject)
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
            return await StartAndFollowAsync(host.Client, subject, host);
        }

        await using var gateway = new ClusterGateway(Choice.Cluster!, store);
        await using var client = new PsoClient(store, gateway);
        return await StartAndFollowAsync(client, subject, host: null);
    }

    private async Task<RunSummary> StartAndFollowAsync(PsoClient client, Subject subject, PsoHost? host)
    {
        var run = await subject.Start(client);
        if (run.Status == RunStatus.Running)
        {
            Output.Tell($"Running '{run.Name}' with method {run.Method} and seed {run.Seed}.");
        }

        if (host?.Link(run.Name) is { } link)
        {
            Output.Tell($"Watch it at {link}");
        }

        var follower = new RunFollower(client, run, isNew: subject.Resumed is null);
        await follower.FollowAsync(_given, IsDetached ? new CancellationToken(canceled: true) : _signals.Stop);
        return follower.Run;
    }

    /// <summary>A new run has a problem, and a resumed one a name.</summary>
    private sealed record Subject(Starter Start, Problem? Problem, string? Resumed);
}

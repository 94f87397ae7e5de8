using System.Runtime.CompilerServices;
using OrleansPso.Client.Cluster;
using OrleansPso.Client.Export;
using OrleansPso.Client.Journal;
using OrleansPso.Client.Reuse;
using OrleansPso.Client.Runs;
using OrleansPso.Problems;
using OrleansPso.Problems.Files;
using OrleansPso.Problems.Model;
using OrleansPso.Problems.Parsing;
using OrleansPso.Problems.Text;
using OrleansPso.Storage;
using OrleansPso.Storage.Postgres;
using OrleansPso.Storage.Runs;
using OrleansPso.Storage.Sqlite;

namespace OrleansPso.Client;

/// <summary>Submits runs, follows them and reads their results. A run outlives the client that submitted it.</summary>
/// <remarks>
/// Every method throws <see cref="StoreException"/> if the database can't be used, and those that take a name throw
/// <see cref="RunNotFoundException"/> if no run has it.
/// </remarks>
public sealed class PsoClient : IAsyncDisposable
{
    private readonly CoordinatorCalls _coordinators;
    private readonly RunStarter _starter;
    private readonly ProblemCache _problems;
    private IAsyncDisposable[] _owned = [];

    /// <summary>With a store alone it can read, cancel and delete runs.</summary>
    internal PsoClient(IRunStore store, IGateway? gateway = null, RunLocks? locks = null, bool unattended = true, TimeProvider? time = null)
    {
        (Store, Time) = (store, time ?? TimeProvider.System);
        _coordinators = new CoordinatorCalls(gateway, Time);
        _starter = new RunStarter(store, _coordinators, locks, unattended);
        _problems = new ProblemCache(store);
    }

    internal IRunStore Store { get; }

    internal TimeProvider Time { get; }

    /// <summary>Connects to the cluster at <c>postgres://user:password@host:port/database</c>.</summary>
    public static async Task<PsoClient> ConnectAsync(string cluster, CancellationToken cancellation = default)
    {
        var url = ClusterUrl.Parse(cluster);
        var store = await PostgresRunStore.OpenAsync(url, cancellationToken: cancellation);
        var gateway = new ClusterGateway(url, store);
        return new PsoClient(store, gateway) { _owned = [gateway, store] };
    }

    /// <summary>Stores a problem with its files and starts it.</summary>
    /// <exception cref="ProblemException">The problem file is wrong, or the results to begin with don't suit it.</exception>
    public Task<RunSummary> SubmitAsync(string problemFile, RunOptions? options = null, CancellationToken cancellation = default) =>
        SubmitProblemAsync(ProblemLoader.Load(problemFile, options?.Overrides ?? []), options ?? new(), ResultSources.FromDisk, problemFile, cancellation);

    /// <summary>Where a run stands now.</summary>
    public async Task<RunSummary> GetAsync(string name, CancellationToken cancellation = default) =>
        await SummarizeAsync(await FindAsync(name, cancellation));

    /// <summary>Every run in the store.</summary>
    public async Task<IReadOnlyList<RunSummary>> ListAsync(CancellationToken cancellation = default)
    {
        var summaries = new List<RunSummary>();
        foreach (var record in await Store.ListAsync(cancellation))
        {
            summaries.Add(await SummarizeAsync(record));
        }

        return summaries;
    }

    /// <summary>Where a run stands, a few times a second until it is no longer running. The last item is its result.</summary>
    public async IAsyncEnumerable<RunSummary> WatchAsync(string name, [EnumeratorCancellation] CancellationToken cancellation = default)
    {
        await foreach (var summary in FollowAsync(await GetAsync(name, cancellation), cancellation))
        {
            yield return summary;
        }
    }

    /// <summary>Ends a run and its evaluations in flight. It keeps its results and can be resumed.</summary>
    /// <exception cref="RunException">The run has finished or failed.</exception>
    public async Task<RunSummary> CancelAsync(string name, CancellationToken cancellation = default)
    {
        var run = await FindAsync(name, cancellation);
        if (await Store.StopAsync(run.Id, RunStatus.Cancelled, cancellation))
        {
            await _coordinators.NudgeAsync(run.Id);
        }

        var after = await GetAsync(name, cancellation);
        return after.Status is RunStatus.Finished or RunStatus.Failed
            ? throw new RunException($"Run '{name}' has already {after.Status.ToString().ToLowerInvariant()}, so there is nothing to cancel.")
            : after;
    }

    /// <summary>Goes on with a run that is not running. A finished run goes on only if <paramref name="evaluations"/> raises its total.</summary>
    /// <exception cref="RunException">The run is running, or has made more evaluations than that.</exception>
    public Task<RunSummary> ResumeAsync(string name, long? evaluations = null, CancellationToken cancellation = default) =>
        ResumeWithAsync(name, new ResumeOptions { Evaluations = evaluations }, cancellation);

    /// <summary>Goes on with a run that is not running. A finished run goes on only if the options give it something to do.</summary>
    /// <exception cref="RunException">The run is running, or an option is out of range.</exception>
    public async Task<RunSummary> ResumeWithAsync(string name, ResumeOptions options, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(options);
        await _starter.ResumeAsync(await FindAsync(name, cancellation), options, cancellation);
        return await GetAsync(name, cancellation);
    }

    /// <summary>Removes a run with its evaluations.</summary>
    /// <exception cref="RunException">The run is running.</exception>
    public async Task DeleteAsync(string name, CancellationToken cancellation = default)
    {
        var run = await FindAsync(name, cancellation);
        if (run.Status == RunStatus.Running)
        {
            throw new RunException($"Run '{name}' is running. Cancel it before you delete it.");
        }

        await Store.DeleteAsync(run.Id, cancellation);
        if (Store is SqliteRunStore local)
        {
            WorkFolders.Beside(local).Delete(run.Id);
        }
    }

    /// <summary>Writes every evaluation as UTF-8, by iteration and then by particle.</summary>
    public async Task ExportAsync(string name, Stream destination, ExportFormat format, CancellationToken cancellation = default)
    {
        var run = await FindAsync(name, cancellation);
        var problem = await ReadProblemAsync(run.Id);
        await WriteAsync(() => Store.ReadByIterationAsync(run.Id, cancellation).Select(entry => new ReportedResult(entry, [])), problem, destination, format, cancellation);
    }

    /// <summary>
    /// As <see cref="ExportAsync"/>, with only the feasible results that no other dominates, the best in the first goal first. Those of earlier runs count too.
    /// In a noisy run with several goals, each row is a mean.
    /// </summary>
    /// <exception cref="RunException">The run is noisy and has no front of means.</exception>
    public async Task ExportFrontAsync(string name, Stream destination, ExportFormat format, CancellationToken cancellation = default)
    {
        var run = await FindAsync(name, cancellation);
        var problem = await ReadProblemAsync(run.Id);
        var front = await FrontExport.FindAsync(Store, run, problem, cancellation);
        await WriteAsync(front.ToAsyncEnumerable, problem, destination, format, cancellation);
    }

    /// <summary>Which variables mattered, and after a fit how well they are known. It reads the results so far, and evaluates nothing.</summary>
    public async Task<Explanation> ExplainAsync(string name, CancellationToken cancellation = default)
    {
        var run = await FindAsync(name, cancellation);
        return await RunExplainer.ExplainAsync(Store, run, await ReadProblemAsync(run.Id), cancellation);
    }

    /// <summary>Closes the connection. Runs go on.</summary>
    public async ValueTask DisposeAsync()
    {
        foreach (var owned in Interlocked.Exchange(ref _owned, []))
        {
            await owned.DisposeAsync();
        }
    }

    /// <param name="problem">It has the options' overrides already.</param>
    /// <param name="options">The name, and the results to begin with.</param>
    /// <param name="findExport">Gives the file that one of those names, if there is one.</param>
    /// <param name="path">What a run without a name is named after, or else the problem's file.</param>
    /// <param name="cancellation">For the store.</param>
    internal async Task<RunSummary> SubmitProblemAsync(
        Problem problem, RunOptions options, Func<string, ProblemFile?> findExport, string? path = null, CancellationToken cancellation = default)
    {
        var imported = new ResultImport(problem);
        foreach (var from in options.From.Distinct())
        {
            if (RunNames.Objection(from) is null && await Store.FindAsync(from, cancellation) is { } run)
            {
                await imported.AddRunAsync(Store, run, await ReadProblemAsync(run.Id), problem, cancellation);
            }
            else
            {
                var export = findExport(from)
                    ?? throw new RunNotFoundException($"There is no run and no exported file named {Wording.Quote(from)}{await SuggestAsync(from, cancellation)}");
                await imported.AddFileAsync(export, problem);
            }
        }

        var submitted = await _starter.SubmitAsync(problem, imported, options.Name, RunNames.FromFileName(path ?? problem.Source.FileName), cancellation);

        // Without the store, which may be away by now while the run goes on.
        return new(submitted, ProblemOutline.Of(problem));
    }

    /// <summary>As <see cref="WatchAsync"/>, for a run that is known. It outlasts any outage of the database.</summary>
    internal IAsyncEnumerable<RunSummary> FollowAsync(RunSummary run, CancellationToken cancellation) =>
        new RunWatcher(Store, _coordinators, Time).FollowAsync(run.Record, cancellation).Select(record => new RunSummary(record, run.Problem));

    internal Task<Problem> ReadProblemAsync(string runId) => _problems.GetAsync(runId);

    internal async Task<RunSummary> SummarizeAsync(RunRecord record) => new(record, await _problems.GetOutlineAsync(record.Id));

    internal async Task<RunRecord> FindAsync(string name, CancellationToken cancellation = default)
    {
        RunNames.Validate(name);
        return await Store.FindAsync(name, cancellation)
            ?? throw new RunNotFoundException($"There is no run named '{name}'{await SuggestAsync(name, cancellation)}");
    }

    private static Task WriteAsync(Func<IAsyncEnumerable<ReportedResult>> read, Problem problem, Stream destination, ExportFormat format, CancellationToken cancellation) =>
        format == ExportFormat.Csv
            ? CsvExport.WriteAsync(read, problem, destination, cancellation)
            : EvaluationWriter.WriteLinesAsync(read(), problem, destination, cancellation);

    private async Task<string> SuggestAsync(string name, CancellationToken cancellation) => Wording.Suggest(name, (await Store.ListAsync(cancellation)).Select(run => run.Name));
}

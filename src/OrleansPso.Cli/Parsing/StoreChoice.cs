using System.CommandLine;
using OrleansPso.Cli.Terminal;
using OrleansPso.Storage;
using OrleansPso.Storage.Postgres;
using OrleansPso.Storage.Runs;
using OrleansPso.Storage.Sqlite;

namespace OrleansPso.Cli.Parsing;

/// <summary>Where the command line says that runs are kept: in a folder, or on a cluster.</summary>
internal sealed class StoreChoice
{
    public const string DefaultFolder = ".pso";
    public const string ClusterVariable = "PSO_CLUSTER";

    private readonly string? _givenFolder;
    private readonly string? _givenCluster;

    /// <param name="given">The command line.</param>
    /// <param name="isSilo">A silo uses both: the cluster for runs, and the folder for its evaluations.</param>
    public StoreChoice(ParseResult given, bool isSilo = false)
    {
        (_givenFolder, _givenCluster) = (given.GetValue(Inputs.Store), given.GetValue(Inputs.Cluster));
        if (!isSilo && _givenFolder is not null && _givenCluster is not null)
        {
            throw new UsageException("Give --store or --cluster, not both: a run is kept in one place.");
        }

        var url = _givenCluster ?? (isSilo || _givenFolder is null ? Environment.GetEnvironmentVariable(ClusterVariable) : null);
        try
        {
            Cluster = string.IsNullOrWhiteSpace(url) && _givenCluster is null ? null : ClusterUrl.Parse(url!);
        }
        catch (FormatException error)
        {
            throw new UsageException(_givenCluster is null ? $"{ClusterVariable}: {error.Message}" : error.Message, error);
        }
    }

    public ClusterUrl? Cluster { get; }

    public string Folder => _givenFolder ?? DefaultFolder;

    public bool HasStore => Cluster is not null || SqliteRunStore.Exists(Folder);

    /// <summary>The command that a user can paste to reach this run. It leaves out the cluster's URL, which holds a password.</summary>
    public string CommandFor(string command, string run) =>
        $"pso {command} {Output.ShellWord(run)}"
        + (_givenCluster is not null ? " --cluster URL" : _givenFolder is not null ? $" --store {Output.ShellWord(_givenFolder)}" : "");

    /// <summary>Refuses a command about a run where there is no store, so that it creates none.</summary>
    public void RequireStoreOf(string run)
    {
        if (!HasStore)
        {
            throw new UsageException($"There is no run named '{run}': {Path.GetFullPath(Folder)} holds no runs. Use --store or --cluster to look elsewhere.");
        }
    }

    /// <summary>Opens the store, creating it if need be.</summary>
    public async Task<IRunStore> OpenAsync(CancellationToken cancellation)
    {
        try
        {
            return Cluster is null ? await SqliteRunStore.OpenAsync(Folder, cancellationToken: cancellation) : await PostgresRunStore.OpenAsync(Cluster, cancellationToken: cancellation);
        }
        catch (StoreException error)
        {
            throw new UsageException(error.Message, error);
        }
    }
}

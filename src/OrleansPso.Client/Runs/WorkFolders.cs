using System.Net;
using OrleansPso.Execution.Directories;
using OrleansPso.Storage.Sqlite;

namespace OrleansPso.Client.Runs;

/// <summary>Where evaluations run and their kept directories stay: a folder for each run, whose name begins with its id.</summary>
/// <param name="root">The folder of those.</param>
/// <param name="mayBeShared">Whether other silos may have the same root, as nodes with one home folder do.</param>
internal sealed class WorkFolders(string root, bool mayBeShared = true)
{
    private const int IdLength = 32;

    public static WorkFolders Beside(SqliteRunStore store) => new(store.WorkDirectory, mayBeShared: false);

    /// <summary>No two silos of a cluster have one address and port at the same time.</summary>
    public string Of(string runId, IPEndPoint? silo = null) => Path.GetFullPath(Path.Combine(
        root, mayBeShared && silo is not null ? FormattableString.Invariant($"{runId}-{silo.Address.ToString().Replace(':', '_')}-{silo.Port}") : runId));

    public IEnumerable<string> RunIds() => All().Select(folder => folder.Name[..IdLength]).Distinct();

    public void Delete(string runId) => Folders.Try(() =>
    {
        foreach (var folder in All().Where(folder => folder.Name.StartsWith(runId, StringComparison.Ordinal)))
        {
            Folders.Remove(folder.FullName);
        }
    });

    private IEnumerable<DirectoryInfo> All() => Directory.Exists(root)
        ? new DirectoryInfo(root).GetDirectories().Where(folder => folder.Name.Length >= IdLength && Guid.TryParseExact(folder.Name[..IdLength], "N", out _))
        : [];
}

using OrleansPso.Storage.Sqlite;

namespace OrleansPso.Client.Runs;

/// <summary>Where one silo's evaluations run and their kept directories stay: a folder for each run, named by its id.</summary>
internal sealed class WorkFolders(string root)
{
    public static WorkFolders Beside(SqliteRunStore store) => new(Path.Combine(store.Directory, "work"));

    public string Of(string runId) => Path.GetFullPath(Path.Combine(root, runId));

    public IEnumerable<string> RunIds() =>
        Directory.Exists(root)
            ? new DirectoryInfo(root).GetDirectories().Select(folder => folder.Name).Where(name => Guid.TryParseExact(name, "N", out _))
            : [];

    public void Delete(string runId)
    {
        try
        {
            Directory.Delete(Of(runId), recursive: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Most runs have no folder, and one that can't be removed holds nothing that is still needed.
        }
    }
}

using OrleansPso.Storage.Runs;
using OrleansPso.Storage.Sqlite;

namespace OrleansPso.Server.Tests;

/// <summary>A real SQLite store that is removed afterwards. It lies in memory where it can, since a draw makes hundreds of durable commits.</summary>
internal sealed class ScratchStore : IDisposable
{
    private const string InMemory = "/dev/shm";

    private readonly string _folder = Path.Combine(Directory.Exists(InMemory) ? InMemory : Path.GetTempPath(), $"pso-test-{Guid.NewGuid():N}");

    public ScratchStore()
    {
        Directory.CreateDirectory(_folder);
        Store = UnreliableStore.Wait(() => SqliteRunStore.OpenAsync(_folder));
    }

    public IRunStore Store { get; }

    public void Dispose()
    {
        Task.Run(() => Store.DisposeAsync().AsTask()).GetAwaiter().GetResult();
        Directory.Delete(_folder, recursive: true);
    }
}

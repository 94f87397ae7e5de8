using OrleansPso.Storage.Runs;
using OrleansPso.Storage.Sqlite;

namespace OrleansPso.Storage.Tests;

public sealed class SqliteContractTests : RunStoreContract
{
    private readonly TempFolder _folder = new();

    public override async ValueTask DisposeAsync()
    {
        await base.DisposeAsync();
        _folder.Dispose();
    }

    private protected override async Task<IRunStore> OpenAsync() => await SqliteRunStore.OpenAsync(_folder.PathOf("a store; é"));
}

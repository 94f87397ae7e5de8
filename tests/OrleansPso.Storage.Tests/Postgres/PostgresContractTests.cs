using OrleansPso.Storage.Postgres;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Storage.Tests;

public sealed class PostgresContractTests(SharedPostgres postgres) : RunStoreContract
{
    private ClusterUrl? _url;

    private protected override async Task<IRunStore> OpenAsync() => await PostgresRunStore.OpenAsync(_url ??= await postgres.CreateDatabaseAsync());
}

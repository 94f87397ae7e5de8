using OrleansPso.Server.Infrastructure;
using OrleansPso.Storage;

namespace OrleansPso.Server.Runs;

internal static class StoreOutages
{
    /// <summary>Tries an operation on a run's store for as long as the database is away.</summary>
    public static Task<T> WaitOutAsync<T>(this Retrier retrier, string runName, Func<Task<T>> operation) =>
        retrier.RunAsync($"The store of '{runName}'", () => new ValueTask<T>(operation()), (fault, _) => fault is StoreException { IsTransient: true }).AsTask();
}

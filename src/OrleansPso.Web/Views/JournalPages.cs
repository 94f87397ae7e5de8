using OrleansPso.Problems.Variables;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Web.Views;

/// <summary>Reads a journal in short queries of bounded size, so that a slow reader holds nothing in the database.</summary>
internal static class JournalPages
{
    private const int RowsPerPage = 2000;
    private const int CoordinatesPerPage = 200_000;

    /// <summary>The results whose number is above <paramref name="after"/> and at most <paramref name="upTo"/>.</summary>
    public static IAsyncEnumerable<JournalEntry> ReadResultsAsync(this IRunStore store, string runId, VariableTable variables, long after, long upTo, CancellationToken cancellation) =>
        ReadAsync(variables, after, upTo, (from, count) => store.ReadResultsAsync(runId, from, count, cancellation), entry => entry.Number);

    /// <summary>The events whose position is above <paramref name="after"/> and at most <paramref name="upTo"/>.</summary>
    public static IAsyncEnumerable<JournalEvent> ReadEventsAsync(this IRunStore store, string runId, VariableTable variables, long after, long upTo, CancellationToken cancellation) =>
        ReadAsync(variables, after, upTo, (from, count) => store.ReadEventsAsync(runId, from, count, cancellation), happened => happened.Sequence);

    private static async IAsyncEnumerable<T> ReadAsync<T>(VariableTable variables, long after, long upTo, Func<long, int, Task<IReadOnlyList<T>>> readPage, Func<T, long> placeOf)
    {
        var size = Math.Clamp(CoordinatesPerPage / variables.Columns.Count, 1, RowsPerPage);
        while (after < upTo && await readPage(after, (int)Math.Min(size, upTo - after)) is [.., var last] page)
        {
            foreach (var row in page)
            {
                yield return row;
            }

            after = placeOf(last);
        }
    }
}

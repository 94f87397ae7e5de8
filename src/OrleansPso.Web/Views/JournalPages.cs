using System.Runtime.CompilerServices;
using OrleansPso.Problems.Variables;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Web.Views;

/// <summary>Reads a journal in short queries of bounded size, so that a slow reader holds nothing in the database.</summary>
internal static class JournalPages
{
    private const int RowsPerPage = 2000;
    private const int CoordinatesPerPage = 200_000;

    /// <summary>The entries whose sequence is above <paramref name="after"/> and at most <paramref name="upTo"/>.</summary>
    public static async IAsyncEnumerable<JournalEntry> ReadRangeAsync(
        this IRunStore store, string runId, VariableTable variables, long after, long upTo, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var size = Math.Clamp(CoordinatesPerPage / variables.Columns.Count, 1, RowsPerPage);
        while (after < upTo && await store.ReadJournalAsync(runId, after, (int)Math.Min(size, upTo - after), cancellation) is [.., var last] page)
        {
            foreach (var entry in page)
            {
                yield return entry;
            }

            after = last.Sequence;
        }
    }
}

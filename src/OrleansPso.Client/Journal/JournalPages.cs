using OrleansPso.Problems.Model;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Client.Journal;

/// <summary>Reads a journal in short queries of bounded size, so that a slow reader holds nothing in the database.</summary>
internal static class JournalPages
{
    /// <summary>The results whose number is above <paramref name="after"/> and at most <paramref name="upTo"/>.</summary>
    public static IAsyncEnumerable<JournalEntry> ReadResultsAsync(this IRunStore store, string runId, int pageSize, long after, long upTo, CancellationToken cancellation) =>
        ReadAsync(pageSize, after, upTo, (from, count) => store.ReadResultsAsync(runId, from, count, cancellation), entry => entry.Number);

    /// <summary>The events whose position is above <paramref name="after"/> and at most <paramref name="upTo"/>.</summary>
    public static IAsyncEnumerable<JournalEvent> ReadEventsAsync(this IRunStore store, string runId, Problem problem, long after, long upTo, CancellationToken cancellation) =>
        ReadAsync(problem.PageSize, after, upTo, (from, count) => store.ReadEventsAsync(runId, from, count, cancellation), happened => happened.Sequence);

    /// <summary>All that this state of a run has, with those that it imported.</summary>
    public static IAsyncEnumerable<JournalEntry> ReadAllResultsAsync(this IRunStore store, RunRecord run, Problem problem, CancellationToken cancellation) =>
        store.ReadEventsAsync(run.Id, problem, 0, run.Progress.Events, cancellation).Select(JournalEntry.In).OfType<JournalEntry>();

    private static async IAsyncEnumerable<T> ReadAsync<T>(int size, long after, long upTo, Func<long, int, Task<IReadOnlyList<T>>> readPage, Func<T, long> placeOf)
    {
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

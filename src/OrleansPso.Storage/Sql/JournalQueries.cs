using System.Data.Common;
using System.Globalization;
using OrleansPso.Core.Space;
using OrleansPso.Storage.Format;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Storage.Sql;

/// <summary>Statements on a run's journal. Each is served by an index.</summary>
internal static class JournalQueries
{
    private const string OfRun = $"FROM journal WHERE run = {RunQueries.NumberOfRun}";
    private const string Results = $"{OfRun} AND kind = 0";
    private const string ResultsAndImports = $"{OfRun} AND kind IN (0, 1)";
    private const int KeysPerQuery = 500;

    /// <summary>Gives a retracted failure's row another kind, so that no query for results finds it. Call it in the commit's transaction.</summary>
    public static async Task MarkRetractedAsync(this SqlSession session, long run, IEnumerable<JournalEvent> events)
    {
        foreach (var retractions in events.OfType<FailureRetracted>().GroupBy(retraction => retraction.IsReplaced ? EventKind.ReplacedFailure : EventKind.UndoneFailure))
        {
            var positions = ListOf(retractions.Select(retraction => retraction.Position));
            await session.ExecuteAsync($"UPDATE journal SET kind = {retractions.Key:D} WHERE run = @1 AND sequence IN ({positions})", run);
        }
    }

    public static Task<JournalEntry?> ResultAtAsync(this SqlSession session, string id, long sequence) =>
        session.FindAsync($"SELECT entry {OfRun} AND sequence = @2", ReadEntry, id, sequence);

    public static Task<JournalEntry?> LastResultAsync(this SqlSession session, string id) =>
        session.FindAsync($"SELECT entry {Results} ORDER BY sequence DESC LIMIT 1", ReadEntry, id);

    public static async Task<long> LastTrialAsync(this SqlSession session, string id) =>
        await session.NumberAsync($"SELECT trial {ResultsAndImports} ORDER BY trial DESC LIMIT 1", id) ?? 0;

    public static async Task<IReadOnlyList<JournalEntry>> FindTrialsAsync(this SqlSession session, string id, IEnumerable<long> trials)
    {
        var found = new List<JournalEntry>();
        foreach (var keys in trials.Distinct().Chunk(KeysPerQuery))
        {
            found.AddRange(await session.QueryAsync($"SELECT entry {ResultsAndImports} AND trial IN ({ListOf(keys)})", ReadEntry, id));
        }

        return [.. found.OrderBy(entry => entry.Sequence)];
    }

    public static async Task<long> LastIterationAsync(this SqlSession session, string id) =>
        await session.NumberAsync($"SELECT iteration {Results} ORDER BY iteration DESC LIMIT 1", id) ?? 0;

    public static Task<IReadOnlyList<JournalEvent>> ReadEventsAsync(this SqlSession session, string id, long afterSequence, int limit) => session.QueryAsync(
        $"SELECT entry {OfRun} AND kind <> {EventKind.UndoneFailure:D} AND sequence > @2 ORDER BY sequence LIMIT @3", row => EventCodec.Decode(row.GetFieldValue<byte[]>(0)), id, afterSequence, limit);

    /// <summary>A result's position is its number plus the other events before it. Only those need an index.</summary>
    public static async Task<IReadOnlyList<JournalEntry>> ReadResultsAsync(this SqlSession session, string id, long afterNumber, int limit)
    {
        var otherEvents = await session.NumberAsync(
            $"SELECT sequence - results {OfRun} AND kind <> 0 AND results <= @2 ORDER BY results DESC, sequence DESC LIMIT 1", id, afterNumber) ?? 0;
        return await session.QueryAsync(
            $"SELECT entry {Results} AND sequence > @2 ORDER BY sequence LIMIT @3", ReadEntry, id, Math.Min(afterNumber, long.MaxValue - otherEvents) + otherEvents, limit);
    }

    public static Task<IReadOnlyList<JournalEntry>> ReadByIterationAsync(this SqlSession session, string id, JournalEntry? after, int limit) =>
        session.QueryAsync(
            $"SELECT entry {Results} AND (iteration, particle, sequence) > (@2, @3, @4) ORDER BY iteration, particle, sequence LIMIT @5",
            ReadEntry,
            id, after?.Iteration ?? long.MinValue, after?.Particle ?? 0, after?.Sequence ?? 0, limit);

    public static async Task<IReadOnlyList<JournalEntry>> FindPointsAsync(
        this SqlSession session, string id, IReadOnlyList<double[]> points, long upToSequence)
    {
        var wanted = points.Select(point => Fingerprint.Of(point)).ToHashSet();
        var found = new List<JournalEntry>();
        foreach (var keys in wanted.Select(StoreFormat.IndexKey).Distinct().Chunk(KeysPerQuery))
        {
            // The sequence is compared here: in the query it would tempt the planner to walk the primary key.
            var candidates = await session.QueryAsync($"SELECT entry {ResultsAndImports} AND fingerprint IN ({ListOf(keys)})", ReadEntry, id);
            found.AddRange(candidates.Where(entry => entry.Sequence <= upToSequence && wanted.Contains(Fingerprint.Of(entry.Point))));
        }

        return [.. found.OrderBy(entry => entry.Sequence)];
    }

    private static string ListOf(IEnumerable<long> numbers) => string.Join(',', numbers.Select(number => number.ToString(CultureInfo.InvariantCulture)));

    private static JournalEntry ReadEntry(DbDataReader row) => EventCodec.DecodeResult(row.GetFieldValue<byte[]>(0));
}

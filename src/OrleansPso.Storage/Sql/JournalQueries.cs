using System.Data.Common;
using System.Globalization;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm;
using OrleansPso.Storage.Format;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Storage.Sql;

/// <summary>Reads of a run's journal and checkpoint. Each is served by an index.</summary>
internal static class JournalQueries
{
    private const string OfRun = $"FROM journal WHERE run = {RunQueries.NumberOfRun}";
    private const int PointsPerQuery = 500;

    public static Task<Checkpoint?> FindCheckpointAsync(this SqlSession session, string id) => session.FindAsync(
        $"SELECT sequence, state FROM checkpoints WHERE run = {RunQueries.NumberOfRun}",
        row => new Checkpoint(row.GetInt64(0), row.GetFieldValue<byte[]>(1)),
        id);

    public static async Task<long> LastSequenceAsync(this SqlSession session, string id) =>
        await session.NumberAsync($"SELECT sequence {OfRun} ORDER BY sequence DESC LIMIT 1", id) ?? 0;

    public static Task<IReadOnlyList<JournalEntry>> ReadBySequenceAsync(this SqlSession session, string id, long afterSequence, int limit) =>
        session.QueryAsync($"SELECT entry {OfRun} AND sequence > @2 ORDER BY sequence LIMIT @3", ReadEntry, id, afterSequence, limit);

    public static Task<IReadOnlyList<JournalEntry>> ReadByIterationAsync(this SqlSession session, string id, JournalEntry? after, int limit) =>
        session.QueryAsync(
            $"SELECT entry {OfRun} AND (iteration, particle, sequence) > (@2, @3, @4) ORDER BY iteration, particle, sequence LIMIT @5",
            ReadEntry,
            id, after?.Iteration ?? long.MinValue, after?.Particle ?? 0, after?.Sequence ?? 0, limit);

    public static async Task<IReadOnlyList<JournalEntry>> FindPointsAsync(
        this SqlSession session, string id, IReadOnlyList<double[]> points, long upToSequence)
    {
        var wanted = points.Select(point => Fingerprint.Of(point)).ToHashSet();
        var found = new List<JournalEntry>();
        foreach (var keys in wanted.Select(StoreFormat.IndexKey).Distinct().Chunk(PointsPerQuery))
        {
            // The sequence is compared here: in the query it would tempt the planner to walk the primary key.
            var list = string.Join(',', keys.Select(key => key.ToString(CultureInfo.InvariantCulture)));
            var candidates = await session.QueryAsync($"SELECT entry {OfRun} AND fingerprint IN ({list})", ReadEntry, id);
            found.AddRange(candidates.Where(entry => entry.Sequence <= upToSequence && wanted.Contains(Fingerprint.Of(entry.Point))));
        }

        return [.. found.OrderBy(entry => entry.Sequence)];
    }

    private static JournalEntry ReadEntry(DbDataReader row) => EntryCodec.Decode(row.GetFieldValue<byte[]>(0));
}

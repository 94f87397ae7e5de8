using Microsoft.Data.Sqlite;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm;
using OrleansPso.Storage.Format;
using OrleansPso.Storage.Runs;
using SQLitePCL;
using static SQLitePCL.raw;

namespace OrleansPso.Storage.Sqlite;

/// <summary>Appends to the journal through SQLite's own interface, which binds by position and boxes nothing.</summary>
internal static class SqliteJournalWriter
{
    private const string Insert =
        "INSERT INTO journal (run, sequence, iteration, particle, fingerprint, entry) VALUES (?, ?, ?, ?, ?, ?) ON CONFLICT DO NOTHING";

    public static void Append(SqliteConnection connection, long run, IReadOnlyList<JournalEntry> entries)
    {
        var database = connection.Handle!;
        Check(database, sqlite3_prepare_v2(database, Insert, out var statement));
        using (statement)
        {
            var blobs = EntryCodec.Encode(entries);
            Check(database, sqlite3_bind_int64(statement, 1, run));
            foreach (var (i, entry) in entries.Index())
            {
                Check(database, sqlite3_bind_int64(statement, 2, entry.Sequence));
                Check(database, sqlite3_bind_int64(statement, 3, entry.Iteration));
                Check(database, sqlite3_bind_int64(statement, 4, entry.Particle));
                Check(database, sqlite3_bind_int64(statement, 5, StoreFormat.IndexKey(Fingerprint.Of(entry.Point))));
                Check(database, sqlite3_bind_blob(statement, 6, blobs[i]));
                Check(database, sqlite3_step(statement));
                Check(database, sqlite3_reset(statement));
            }
        }
    }

    private static void Check(sqlite3 database, int result) => SqliteException.ThrowExceptionForRC(result, database);
}

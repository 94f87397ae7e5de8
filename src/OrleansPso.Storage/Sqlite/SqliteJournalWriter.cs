using Microsoft.Data.Sqlite;
using OrleansPso.Storage.Format;
using SQLitePCL;
using static SQLitePCL.raw;

namespace OrleansPso.Storage.Sqlite;

/// <summary>Appends to the journal through SQLite's own interface, which binds by position and boxes nothing.</summary>
internal static class SqliteJournalWriter
{
    private const string Insert = $"INSERT INTO journal (run, {JournalRow.Columns}) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO NOTHING";

    public static void Append(SqliteConnection connection, long run, JournalRow[] rows)
    {
        var database = connection.Handle!;
        Check(database, sqlite3_prepare_v2(database, Insert, out var statement));
        using (statement)
        {
            Check(database, sqlite3_bind_int64(statement, 1, run));
            foreach (var row in rows)
            {
                Check(database, sqlite3_bind_int64(statement, 2, row.Sequence));
                Check(database, sqlite3_bind_int64(statement, 3, (int)row.Kind));
                Check(database, sqlite3_bind_int64(statement, 4, row.Results));
                Check(database, sqlite3_bind_int64(statement, 5, row.Id.Number));
                Check(database, sqlite3_bind_int64(statement, 6, row.Id.Iteration));
                Check(database, sqlite3_bind_int64(statement, 7, row.Id.Particle));
                Check(database, sqlite3_bind_int64(statement, 8, row.PointKey));
                Check(database, sqlite3_bind_blob(statement, 9, row.Blob));
                Check(database, sqlite3_step(statement));
                Check(database, sqlite3_reset(statement));
            }
        }
    }

    private static void Check(sqlite3 database, int result) => SqliteException.ThrowExceptionForRC(result, database);
}

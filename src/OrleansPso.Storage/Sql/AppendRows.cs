using OrleansPso.Storage.Format;

namespace OrleansPso.Storage.Sql;

/// <summary>Adds rows to a run's journal, in the way that is quickest for the database.</summary>
internal delegate Task AppendRows(SqlSession session, long run, JournalRow[] rows);

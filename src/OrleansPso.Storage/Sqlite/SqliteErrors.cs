using Microsoft.Data.Sqlite;
using static SQLitePCL.raw;

namespace OrleansPso.Storage.Sqlite;

/// <summary>Says what went wrong with a store's folder in the user's terms.</summary>
internal static class SqliteErrors
{
    public static bool CanExplain(Exception error) =>
        error is SqliteException or IOException or UnauthorizedAccessException or InvalidDataException;

    public static StoreException Explain(Exception error, string directory)
    {
        var code = (error as SqliteException)?.SqliteErrorCode;
        var isBusy = code is SQLITE_BUSY or SQLITE_LOCKED or SQLITE_PROTOCOL;
        var cause = code switch
        {
            _ when isBusy => "another process has kept it locked for too long.",
            SQLITE_FULL => "the disk is full. What was committed before is safe; free some space and go on.",
            SQLITE_IOERR when (error as SqliteException)?.SqliteExtendedErrorCode is SQLITE_IOERR_LOCK or SQLITE_IOERR_RDLOCK or SQLITE_IOERR_CHECKRESERVEDLOCK =>
                $"its file system refuses locks. {LockFiles.Remedy}",
            SQLITE_IOERR => "the disk is full, a size limit is reached, or the disk is failing (I/O error). What was committed before is safe.",
            SQLITE_READONLY or SQLITE_PERM => "it is read-only.",
            SQLITE_CANTOPEN => $"{SqliteDatabase.FileName} can't be opened. Is the folder read-only or someone else's, or the disk full?",
            SQLITE_CORRUPT or SQLITE_NOTADB => $"{SqliteDatabase.FileName} is damaged or is not a run store. It was left as it is.",
            _ when error is InvalidDataException => $"it is damaged: {error.Message}.",
            _ => error.Message.ReplaceLineEndings(" "),
        };
        return new StoreException($"Can't use the store {directory}: {cause}", error, isTransient: isBusy);
    }
}

using OrleansPso.Core.Space;

namespace OrleansPso.Storage.Format;

/// <summary>The version of the tables and of what is in them, which is the same for both databases.</summary>
internal static class StoreFormat
{
    public const int Version = 3;

    /// <summary>Whether a store has to be created or upgraded. A new one has version 0.</summary>
    /// <exception cref="StoreException">It is of a later release.</exception>
    public static bool IsBehind(long storedVersion, string location)
    {
        if (storedVersion > Version)
        {
            throw new StoreException(
                $"The store {location} has format version {storedVersion}, which is newer than version {Version} of this release. Update OrleansPso to use it.");
        }

        return storedVersion < Version;
    }

    /// <summary>Times are stored as units of 100 ns since 1970, so that they come back exactly.</summary>
    public static long ToStoredTime(DateTimeOffset time) => (time - DateTimeOffset.UnixEpoch).Ticks;

    public static DateTimeOffset FromStoredTime(long ticks) => DateTimeOffset.UnixEpoch.AddTicks(ticks);

    /// <summary>The half of a point's fingerprint that the journal is indexed by.</summary>
    public static long IndexKey(Fingerprint fingerprint) => unchecked((long)fingerprint.Low);

    /// <summary>Makes text fit for a text column: databases refuse NUL and broken surrogates, or cut the text there.</summary>
    public static string? ToStoredText(string? text) =>
        text is null ? null : string.Concat(text.Replace('\0', '\uFFFD').EnumerateRunes());

    // Spelled out, so that renaming a member can't change the format.
    public static string ToStoredStatus(RunStatus status) => status switch
    {
        RunStatus.Running => "running",
        RunStatus.Interrupted => "interrupted",
        RunStatus.Finished => "finished",
        RunStatus.Failed => "failed",
        RunStatus.Cancelled => "cancelled",
        _ => throw new ArgumentOutOfRangeException(nameof(status)),
    };

    public static RunStatus FromStoredStatus(string text) =>
        Enum.GetValues<RunStatus>().Where(status => ToStoredStatus(status) == text).ToArray() is [var found]
            ? found
            : throw new InvalidDataException($"'{text}' is not the status of a run");
}

namespace OrleansPso.Storage.Format;

/// <summary>The first byte of an event's blob, and the journal's <c>kind</c> column. The numbers are stored.</summary>
internal enum EventKind : byte
{
    Result = 0,
    Imported = 1,
    Retracted = 2,
    Resized = 3,

    /// <summary>Only in the column: a failure that the swarm has gone back on.</summary>
    UndoneFailure = 4,

    /// <summary>Only in the column: a failure whose trial has a new result.</summary>
    ReplacedFailure = 5,
    ConfirmationPlanned = 6,
    HandedOut = 7,
    Renumbered = 8,
}

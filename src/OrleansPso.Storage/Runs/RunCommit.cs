namespace OrleansPso.Storage.Runs;

/// <summary>What a coordinator writes in one atomic step.</summary>
internal sealed record RunCommit(IReadOnlyList<JournalEntry> Entries, RunProgress Progress, Checkpoint? Checkpoint = null, RunEnding? Ending = null);

/// <summary>The swarm's state, which accounts for the journal up to and including <paramref name="Sequence"/>.</summary>
internal sealed record Checkpoint(long Sequence, byte[] State);

internal sealed record RunEnding(RunStatus Status, string? StopReason, string? Error);

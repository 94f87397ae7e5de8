using OrleansPso.Core.Serialization;

namespace OrleansPso.Storage.Runs;

/// <summary>What a coordinator writes in one atomic step.</summary>
internal sealed record RunCommit(IReadOnlyList<JournalEvent> Events, RunProgress Progress, Checkpoint? Checkpoint = null, RunEnding? Ending = null);

/// <summary>The swarm's state, which accounts for the journal up to and including <paramref name="Sequence"/>.</summary>
internal sealed record Checkpoint(long Sequence, IReadOnlyList<Snapshot> Sections);

internal sealed record RunEnding(RunStatus Status, string? StopReason, string? Error);

namespace OrleansPso.Storage.Runs;

/// <summary>The totals of a run, written with every commit so that nobody has to scan the journal for them.</summary>
internal sealed record RunProgress
{
    public static RunProgress Empty { get; } = new();

    public long Evaluations { get; init; }

    public long Failed { get; init; }

    public long Iterations { get; init; }

    /// <summary>Time spent running, over all resumes.</summary>
    public double ElapsedSeconds { get; init; }

    public JournalEntry? Best { get; init; }

    public JournalEntry? LastFailure { get; init; }

    public int Slots { get; init; }

    public int BusySlots { get; init; }

    /// <summary>Points that wait for a slot.</summary>
    public int Waiting { get; init; }

    public IReadOnlyList<string> Notices { get; init; } = [];
}

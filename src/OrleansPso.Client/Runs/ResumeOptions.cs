namespace OrleansPso.Client;

/// <summary>How a run goes on.</summary>
public sealed record ResumeOptions
{
    /// <summary>The new total of evaluations, not the number to add. It drops the other limits that the run has met.</summary>
    public long? Evaluations { get; init; }

    /// <summary>How long it may run from now on, in place of its own time limit.</summary>
    public TimeSpan? Time { get; init; }

    /// <summary>Whether to evaluate its failed points again. Each new result takes its failure's place, and so costs no evaluation.</summary>
    public bool RetryFailed { get; init; }
}

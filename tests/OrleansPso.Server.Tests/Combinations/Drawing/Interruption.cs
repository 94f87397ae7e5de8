namespace OrleansPso.Server.Tests;

internal enum InterruptionKind
{
    /// <summary>The coordinator dies, and the silos go on.</summary>
    CoordinatorKilled,

    /// <summary>The silos die with it, and the user resumes.</summary>
    AllKilled,

    /// <summary>The user cancels, and resumes.</summary>
    Cancelled,
}

/// <summary>It strikes at the first commit that would leave the run with so many results.</summary>
/// <param name="Kind">What happens.</param>
/// <param name="Results">When.</param>
/// <param name="LosesCommit">Whether it comes just before that commit, or just after.</param>
internal sealed record Interruption(InterruptionKind Kind, int Results, bool LosesCommit);
